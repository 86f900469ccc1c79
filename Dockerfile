FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B --no-transfer-progress -Dquick -DskipTests -pl distribution -am package \
 && mkdir /opt/landpulse \
 && tar -xzf distribution/target/landpulse-*.tar.gz -C /opt/landpulse --strip-components=1

# Ubuntu, for the glibc that RocksDB's and zstd's native libraries are linked to.
FROM eclipse-temurin:17-jre-noble
# curl is for health checks, and the fonts are for charts and the quick look.
RUN apt-get update \
 && apt-get install -y --no-install-recommends curl fontconfig fonts-dejavu-core \
 && rm -rf /var/lib/apt/lists/* \
 && groupadd --gid 10001 landpulse \
 && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /var/lib/landpulse landpulse \
 && install -d -o 10001 -g 10001 /var/lib/landpulse
COPY --from=build /opt/landpulse /opt/landpulse
ENV PATH=/opt/landpulse/bin:$PATH
# A number, so that Kubernetes can check runAsNonRoot.
USER 10001:10001
WORKDIR /var/lib/landpulse
VOLUME /var/lib/landpulse
EXPOSE 8080
ENTRYPOINT ["/opt/landpulse/bin/landpulse"]
CMD ["serve", "--config=/etc/landpulse/landpulse.yaml", "--data-dir=/var/lib/landpulse"]

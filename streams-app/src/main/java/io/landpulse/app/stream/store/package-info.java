/** RocksDB outside Kafka Streams, and the memory budget that all stores share. */
package io.landpulse.app.stream.store;

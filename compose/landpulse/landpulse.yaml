# The settings of the Compose stack. Add your own monitors beside this one.
monitors:
  simulated:                  # what "landpulse demo feed" sends to
    monitorFrom: 2022-01-01
    blockSize: 16
    regions: {file: districts.geojson}
service:
  host: 0.0.0.0
  threads: 2
  rocksdbMegabytes: 256
http:
  open: true                  # Compose publishes the port on loopback alone

apiVersion: 1
providers:
  - name: landpulse
    type: file
    options:
      path: /etc/grafana/dashboards

global:
  # Short, so that the five minutes of the simulated feed show.
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [rules.yml]

scrape_configs:
  - job_name: landpulse
    static_configs:
      - targets: ["landpulse:8080"]

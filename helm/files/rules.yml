# Alerting rules for Prometheus. docs/troubleshooting.md has an entry for each, and docs/reference/metrics.md lists
# the series. They group by namespace and job, whatever those are, to tell deployments apart.
groups:
  - name: landpulse
    rules:
      - alert: LandpulseDown
        expr: up{job=~".*landpulse.*"} == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Prometheus cannot scrape {{ $labels.instance }}.
          runbook: docs/troubleshooting.md#landpulsedown

      # A restore that is getting on is no fault, however long it takes.
      - alert: LandpulseNotReady
        expr: landpulse_ready == 0 unless rate(landpulse_restored_records_total[5m]) > 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} is neither ready nor restoring its state."
          runbook: docs/troubleshooting.md#landpulsenotready

      # Every instance reports the lag of the whole group, hence max.
      - alert: LandpulseStalled
        expr: max by (namespace, job, topic) (landpulse_stalled_seconds) > 300
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Records wait on a partition of {{ $labels.topic }}, and none is being processed.
          runbook: docs/troubleshooting.md#landpulsestalled

      - alert: LandpulseLagging
        expr: max by (namespace, job, topic) (landpulse_lag_seconds) > 900
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Records on {{ $labels.topic }} wait more than 15 minutes to be processed.
          runbook: docs/troubleshooting.md#landpulselagging

      # A composite bears the date of its first day, so the newest is up to two steps old even when
      # all is well. The hour bridges a restart of the instance that holds it.
      - alert: LandpulseNoFreshScenes
        expr: |
          time() - max by (namespace, job, monitor) (max_over_time(landpulse_newest_scene_timestamp_seconds[1h]))
            > 20 * 86400 + 2 * max by (namespace, job, monitor) (landpulse_calendar_step_seconds)
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: The newest scene of monitor {{ $labels.monitor }} is {{ $value | humanizeDuration }} old.
          runbook: docs/troubleshooting.md#landpulsenofreshscenes

      # increase() alone would miss what a new instance counted before its first scrape.
      - alert: LandpulseDeadLetters
        expr: |
          sum by (namespace, job, reason) (
            increase(landpulse_dead_letters_total[1h]) > 0
              or (landpulse_dead_letters_total unless last_over_time(landpulse_dead_letters_total[1h] offset 1h))
          ) > 0
        labels:
          severity: warning
        annotations:
          summary: Records were set aside in the last hour, as {{ $labels.reason }}.
          runbook: docs/troubleshooting.md#landpulsedeadletters

      - alert: LandpulseReplayFailing
        expr: sum by (namespace, job, monitor) (increase(landpulse_failed_replays_total[30m])) > 0
        labels:
          severity: warning
        annotations:
          summary: Some pixels of monitor {{ $labels.monitor }} cannot be replayed, so their alerts are out of date.
          runbook: docs/troubleshooting.md#landpulsereplayfailing

      # Set against the input, so that it holds for an area of any size, and for a backfill.
      - alert: LandpulseAlertSurge
        expr: |
          sum by (namespace, job, monitor, detector) (increase(landpulse_alerts_total{status="confirmed"}[1h])) > 100
            > on (namespace, job, monitor) group_left ()
          0.05 * sum by (namespace, job, monitor) (increase(landpulse_observations_total{outcome!="duplicate"}[1h]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Detector {{ $labels.detector }} of monitor {{ $labels.monitor }} confirms suspiciously many alerts.
          runbook: docs/troubleshooting.md#landpulsealertsurge

      - alert: LandpulseValuesOutOfRange
        expr: |
          sum by (namespace, job, monitor) (increase(landpulse_dropped_values_total{reason="out-of-range"}[1h]))
            > 0.5 * sum by (namespace, job, monitor) (increase(landpulse_observations_total[1h]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Much of the input of monitor {{ $labels.monitor }} is outside the valid range, and is ignored.
          runbook: docs/troubleshooting.md#landpulsevaluesoutofrange

      - alert: LandpulseRestarting
        expr: increase(landpulse_restarts_total[1h]) > 2.5
        labels:
          severity: warning
        annotations:
          summary: Processing on {{ $labels.instance }} keeps starting again after errors.
          runbook: docs/troubleshooting.md#landpulserestarting

      - alert: LandpulseSetAside
        expr: increase(landpulse_set_aside_total[6h]) > 0 or (landpulse_set_aside_total > 0 unless landpulse_set_aside_total offset 6h)
        labels:
          severity: warning
        annotations:
          summary: A part of the {{ $labels.feature }} on {{ $labels.instance }} failed, and is out of date.
          runbook: docs/troubleshooting.md#landpulsesetaside

      - alert: LandpulseDiskFilling
        expr: landpulse_disk_free_bytes / landpulse_disk_size_bytes < 0.1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The disk of the {{ $labels.folder }} folder of {{ $labels.instance }} is over 90% full.
          runbook: docs/troubleshooting.md#landpulsediskfilling

# Cases for 'promtool test rules'. Samples are a minute apart. Each case has series that must fire
# beside ones that must not, and a time at which all is quiet.
rule_files: [../../../../helm/files/rules.yml]
evaluation_interval: 1m
tests:
  - name: an instance that stays away, unlike a restart or another job
    interval: 1m
    input_series:
      - series: 'up{job="prod-landpulse", instance="a"}'
        values: 1x4 0x20
      - series: 'up{job="prod-landpulse", instance="b"}'
        values: 1x7 0x3 1x20
      - series: 'up{job="other", instance="c"}'
        values: 0x30
    alert_rule_test:
      - {eval_time: 8m, alertname: LandpulseDown, exp_alerts: []}
      - eval_time: 11m
        alertname: LandpulseDown
        exp_alerts:
          - exp_labels: {job: prod-landpulse, instance: a, severity: critical}
            exp_annotations:
              summary: Prometheus cannot scrape a.
              runbook: docs/troubleshooting.md#landpulsedown

  - name: unready, unless a restore is getting on
    interval: 1m
    input_series:
      - series: 'landpulse_ready{instance="a"}'
        values: 0x30
      - series: 'landpulse_restored_records_total{instance="a"}'
        values: 7x30
      - series: 'landpulse_ready{instance="b"}'
        values: 0x30
      - series: 'landpulse_restored_records_total{instance="b"}'
        values: 0+1000x30
      - series: 'landpulse_ready{instance="c"}'
        values: 1x30
    alert_rule_test:
      - {eval_time: 9m, alertname: LandpulseNotReady, exp_alerts: []}
      - eval_time: 20m
        alertname: LandpulseNotReady
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: a is neither ready nor restoring its state.
              runbook: docs/troubleshooting.md#landpulsenotready

  - name: one alert for a stall that two instances see, and none for an unknown lag
    interval: 1m
    input_series:
      - series: 'landpulse_stalled_seconds{job="x", instance="a", topic="blocks"}'
        values: 0+60x15 0x10
      - series: 'landpulse_stalled_seconds{job="x", instance="b", topic="blocks"}'
        values: 0+60x15 0x10
      - series: 'landpulse_stalled_seconds{job="x", instance="c", topic="blocks"}'
        values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN
      - series: 'landpulse_stalled_seconds{job="y", instance="d", topic="blocks"}'
        values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN
    alert_rule_test:
      - {eval_time: 5m, alertname: LandpulseStalled, exp_alerts: []}
      - eval_time: 10m
        alertname: LandpulseStalled
        exp_alerts:
          - exp_labels: {job: x, topic: blocks, severity: critical}
            exp_annotations:
              summary: Records wait on a partition of blocks, and none is being processed.
              runbook: docs/troubleshooting.md#landpulsestalled
      - {eval_time: 17m, alertname: LandpulseStalled, exp_alerts: []}

  - name: a lasting lag, which is not summed over instances
    interval: 1m
    input_series:
      - series: 'landpulse_lag_seconds{instance="a", topic="blocks"}'
        values: 1000x30
      - series: 'landpulse_lag_seconds{instance="a", topic="observations"}'
        values: 600x30
      - series: 'landpulse_lag_seconds{instance="b", topic="observations"}'
        values: 600x30
    alert_rule_test:
      - {eval_time: 14m, alertname: LandpulseLagging, exp_alerts: []}
      - eval_time: 20m
        alertname: LandpulseLagging
        exp_alerts:
          - exp_labels: {topic: blocks, severity: warning}
            exp_annotations:
              summary: Records on blocks wait more than 15 minutes to be processed.
              runbook: docs/troubleshooting.md#landpulselagging

  # The clock starts at 0, so a date 30 days before is negative.
  - name: 30 days is stale for daily scenes alone, and one fresh instance is enough
    interval: 1m
    input_series:
      - series: 'landpulse_newest_scene_timestamp_seconds{instance="a", monitor="daily"}'
        values: -2592000x200
      - series: 'landpulse_newest_scene_timestamp_seconds{instance="a", monitor="composites"}'
        values: -2592000x200
      - series: 'landpulse_newest_scene_timestamp_seconds{instance="a", monitor="split"}'
        values: -2592000x200
      - series: 'landpulse_newest_scene_timestamp_seconds{instance="b", monitor="split"}'
        values: -259200x200
      - series: 'landpulse_calendar_step_seconds{instance="a", monitor="daily"}'
        values: 86400x200
      - series: 'landpulse_calendar_step_seconds{instance="a", monitor="composites"}'
        values: 1382400x200
      - series: 'landpulse_calendar_step_seconds{instance="a", monitor="split"}'
        values: 86400x200
    alert_rule_test:
      - {eval_time: 59m, alertname: LandpulseNoFreshScenes, exp_alerts: []}
      - eval_time: 2h
        alertname: LandpulseNoFreshScenes
        exp_alerts:
          - exp_labels: {monitor: daily, severity: warning}
            exp_annotations:
              summary: The newest scene of monitor daily is 30d 2h 0m 0s old.
              runbook: docs/troubleshooting.md#landpulsenofreshscenes

  - name: a new letter, also one from before the first scrape, but not old ones
    interval: 1m
    input_series:
      - series: 'landpulse_dead_letters_total{instance="a", reason="malformed"}'
        values: 5x130 6x200
      - series: 'landpulse_dead_letters_total{instance="a", reason="too-old"}'
        values: 9x330
      - series: 'landpulse_dead_letters_total{instance="b", reason="wrong-grid"}'
        values: _x130 2x200
      - series: 'landpulse_dead_letters_total{instance="b", reason="too-old"}'
        values: _x130 0x200
    alert_rule_test:
      - {eval_time: 125m, alertname: LandpulseDeadLetters, exp_alerts: []}
      - eval_time: 135m
        alertname: LandpulseDeadLetters
        exp_alerts:
          - exp_labels: {reason: malformed, severity: warning}
            exp_annotations:
              summary: Records were set aside in the last hour, as malformed.
              runbook: docs/troubleshooting.md#landpulsedeadletters
          - exp_labels: {reason: wrong-grid, severity: warning}
            exp_annotations:
              summary: Records were set aside in the last hour, as wrong-grid.
              runbook: docs/troubleshooting.md#landpulsedeadletters
      - {eval_time: 200m, alertname: LandpulseDeadLetters, exp_alerts: []}

  - name: a replay that keeps failing, until it is mended
    interval: 1m
    input_series:
      - series: 'landpulse_failed_replays_total{monitor="forest"}'
        values: 0x20 1+1x20 21x100
      - series: 'landpulse_failed_replays_total{monitor="plots"}'
        values: 0x140
    alert_rule_test:
      - {eval_time: 15m, alertname: LandpulseReplayFailing, exp_alerts: []}
      - eval_time: 30m
        alertname: LandpulseReplayFailing
        exp_alerts:
          - exp_labels: {monitor: forest, severity: warning}
            exp_annotations:
              summary: Some pixels of monitor forest cannot be replayed, so their alerts are out of date.
              runbook: docs/troubleshooting.md#landpulsereplayfailing
      - {eval_time: 90m, alertname: LandpulseReplayFailing, exp_alerts: []}

  - name: many alerts for the input, unlike a backfill or a handful of pixels
    interval: 1m
    input_series:
      - series: 'landpulse_observations_total{monitor="forest", outcome="applied"}'
        values: 0x70 10000x130
      - series: 'landpulse_observations_total{monitor="forest", outcome="duplicate"}'
        values: 0x70 900000x130
      - series: 'landpulse_alerts_total{monitor="forest", detector="wild", status="confirmed"}'
        values: 0x70 2000x130
      - series: 'landpulse_alerts_total{monitor="forest", detector="calm", status="confirmed"}'
        values: 0x70 200x130
      - series: 'landpulse_alerts_total{monitor="forest", detector="calm", status="provisional"}'
        values: 0x70 5000x130
      - series: 'landpulse_observations_total{monitor="backfill", outcome="applied"}'
        values: 0+1000000x200
      - series: 'landpulse_alerts_total{monitor="backfill", detector="d", status="confirmed"}'
        values: 0+2000x200
      - series: 'landpulse_observations_total{monitor="plots", outcome="applied"}'
        values: 0x70 50x130
      - series: 'landpulse_alerts_total{monitor="plots", detector="d", status="confirmed"}'
        values: 0x70 40x130
    alert_rule_test:
      - {eval_time: 70m, alertname: LandpulseAlertSurge, exp_alerts: []}
      - eval_time: 90m
        alertname: LandpulseAlertSurge
        exp_alerts:
          - exp_labels: {monitor: forest, detector: wild, severity: warning}
            exp_annotations:
              summary: Detector wild of monitor forest confirms suspiciously many alerts.
              runbook: docs/troubleshooting.md#landpulsealertsurge
      - {eval_time: 140m, alertname: LandpulseAlertSurge, exp_alerts: []}

  - name: a wrong scale, unlike clouds or a few odd values
    interval: 1m
    input_series:
      - series: 'landpulse_observations_total{monitor="unscaled", outcome="applied"}'
        values: 0+100x60
      - series: 'landpulse_dropped_values_total{monitor="unscaled", reason="out-of-range"}'
        values: 0+100x60
      - series: 'landpulse_observations_total{monitor="cloudy", outcome="applied"}'
        values: 0+100x60
      - series: 'landpulse_dropped_values_total{monitor="cloudy", reason="missing"}'
        values: 0+90x60
      - series: 'landpulse_dropped_values_total{monitor="cloudy", reason="out-of-range"}'
        values: 0+2x60
    alert_rule_test:
      - {eval_time: 5m, alertname: LandpulseValuesOutOfRange, exp_alerts: []}
      - eval_time: 30m
        alertname: LandpulseValuesOutOfRange
        exp_alerts:
          - exp_labels: {monitor: unscaled, severity: warning}
            exp_annotations:
              summary: Much of the input of monitor unscaled is outside the valid range, and is ignored.
              runbook: docs/troubleshooting.md#landpulsevaluesoutofrange

  - name: three restarts in an hour, but not two
    interval: 1m
    input_series:
      - series: 'landpulse_restarts_total{instance="a"}'
        values: 0x70 1x9 2x9 3x90
      - series: 'landpulse_restarts_total{instance="b"}'
        values: 0x70 1x9 2x100
    alert_rule_test:
      - {eval_time: 85m, alertname: LandpulseRestarting, exp_alerts: []}
      - eval_time: 95m
        alertname: LandpulseRestarting
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: Processing on a keeps starting again after errors.
              runbook: docs/troubleshooting.md#landpulserestarting
      - {eval_time: 160m, alertname: LandpulseRestarting, exp_alerts: []}

  - name: work set aside, also before the first scrape
    interval: 1m
    input_series:
      - series: 'landpulse_set_aside_total{instance="a", feature="patches"}'
        values: 0x10 1x500
      - series: 'landpulse_set_aside_total{instance="a", feature="regions"}'
        values: 0x510
      - series: 'landpulse_set_aside_total{instance="b", feature="regions"}'
        values: _x10 1x500
    alert_rule_test:
      - {eval_time: 5m, alertname: LandpulseSetAside, exp_alerts: []}
      - eval_time: 20m
        alertname: LandpulseSetAside
        exp_alerts:
          - exp_labels: {instance: a, feature: patches, severity: warning}
            exp_annotations:
              summary: A part of the patches on a failed, and is out of date.
              runbook: docs/troubleshooting.md#landpulsesetaside
          - exp_labels: {instance: b, feature: regions, severity: warning}
            exp_annotations:
              summary: A part of the regions on b failed, and is out of date.
              runbook: docs/troubleshooting.md#landpulsesetaside
      - {eval_time: 400m, alertname: LandpulseSetAside, exp_alerts: []}

  - name: under a tenth free
    interval: 1m
    input_series:
      - series: 'landpulse_disk_free_bytes{instance="a", folder="state"}'
        values: 50x9 5x30
      - series: 'landpulse_disk_size_bytes{instance="a", folder="state"}'
        values: 100x40
      - series: 'landpulse_disk_free_bytes{instance="a", folder="broker"}'
        values: 11x40
      - series: 'landpulse_disk_size_bytes{instance="a", folder="broker"}'
        values: 100x40
    alert_rule_test:
      - {eval_time: 15m, alertname: LandpulseDiskFilling, exp_alerts: []}
      - eval_time: 25m
        alertname: LandpulseDiskFilling
        exp_alerts:
          - exp_labels: {instance: a, folder: state, severity: warning}
            exp_annotations:
              summary: The disk of the state folder of a is over 90% full.
              runbook: docs/troubleshooting.md#landpulsediskfilling

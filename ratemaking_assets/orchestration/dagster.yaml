# The Dagster instance of `ratemaking run` and `ratemaking ui`. It is written once, and is yours to
# edit. For Dagster's own tools, set DAGSTER_HOME to this folder.
telemetry:
  enabled: false
nux:
  enabled: false

event_log_storage:
  module: ratemaking_assets.orchestration.event_log
  class: EventLog
  config:
    base_dir:
      env: DAGSTER_HOME

# A review prints nothing, and capturing that would start more processes for each run.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager

# For the terminal. The event log has every event.
python_logs:
  python_log_level: WARNING

run_coordinator:
  module: dagster
  class: QueuedRunCoordinator
  config:
    max_concurrent_runs: $cores
    dequeue_interval_seconds: 1

# Fails a run whose process never started.
run_monitoring:
  enabled: true

retention:
  sensor:
    purge_after_days:
      skipped: 1

# The Dagster instance of a cluster. Every machine has a copy, in $RATEMAKING_HOME/dagster.
telemetry:
  enabled: false
nux:
  enabled: false

storage:
  custom:
    module: ratemaking_assets.orchestration.cluster
    class: Storage
    config:
      postgres_url:
        env: RATEMAKING_POSTGRES_URL

# Celery's workers read these two variables by themselves.
run_launcher:
  module: ratemaking_assets.orchestration.cluster
  class: Launcher
  config:
    broker:
      env: CELERY_BROKER_URL
    backend:
      env: CELERY_RESULT_BACKEND

run_coordinator:
  module: dagster
  class: QueuedRunCoordinator
  config:
    max_concurrent_runs:
      env: RATEMAKING_CONCURRENT_RUNS
    dequeue_interval_seconds: 1

# Fails a run whose worker is lost, or that no worker takes up.
run_monitoring:
  enabled: true
  poll_interval_seconds: 10
  start_timeout_seconds: 1800
  max_resume_run_attempts: 0

# Such a run is tried again. One that met bad data would only fail again, and is not.
run_retries:
  enabled: true
  max_retries: 3
  retry_on_asset_or_op_failure: false

# A review prints nothing, and a worker's files would be out of the UI's reach.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager

retention:
  sensor:
    purge_after_days:
      skipped: 1

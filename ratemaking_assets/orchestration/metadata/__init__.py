"""What the Dagster UI shows of an asset and of each materialization."""

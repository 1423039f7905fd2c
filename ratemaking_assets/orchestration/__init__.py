"""Running reviews: Dagster's assets, checks and sensors, the results store, and alerts."""

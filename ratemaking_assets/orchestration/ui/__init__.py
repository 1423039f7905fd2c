"""`ratemaking ui`: Dagster's web server and daemon, with our additions."""

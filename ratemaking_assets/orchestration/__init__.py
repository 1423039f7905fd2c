"""Dagster's definitions, and the running of reviews through them."""

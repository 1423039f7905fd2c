"""A module for each subcommand, exporting `command`.

`--help` imports them all, so each imports Polars or Dagster inside its function.
"""

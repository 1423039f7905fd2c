"""Policy and claim records in DuckDB."""

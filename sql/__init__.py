"""Named SQL files, run by DuckDB."""

"""Named SQL files, run by DuckDB."""

from pathlib import Path

ROOT = Path(__file__).parent

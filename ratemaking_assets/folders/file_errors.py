"""What to tell a user whose file fails to open, or fails in a library's reader."""

from pathlib import Path

from ratemaking_assets.problems import Problem


def unopened(file: Path, error: OSError, table: str | None = None) -> Problem:
    fix = "Close it in other programs, and see that you may read it."
    return Problem(f"it cannot be opened ({error.strerror})", fix, table, file=file)


def damaged_parquet(file: Path, error: Exception, table: str | None = None) -> Problem:
    cause = f"it is not a whole Parquet file ({reason_of(error)})"
    return Problem(cause, "Export it again.", table, file=file)


def reason_of(error: Exception) -> str:
    """Its first line, without the raw bytes of the file that it may quote."""
    first_line = str(error).strip().partition("\n")[0]
    return "".join(filter(str.isprintable, first_line)).rstrip(".: ")

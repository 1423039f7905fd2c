"""Where results, alerts and Dagster's history are kept. The environment is read at each call."""

import os
from pathlib import Path

HOME, STORE = "RATEMAKING_HOME", "RATEMAKING_STORE"


def home() -> Path:
    """`RATEMAKING_HOME`, or else `./.ratemaking`. It may not exist yet."""
    return Path(os.environ.get(HOME) or ".ratemaking").expanduser().resolve()


def store_location(given: str | None = None) -> str:
    """A folder or an `s3://` address: as given, `RATEMAKING_STORE`, or `store` under the home."""
    location = given or os.environ.get(STORE) or str(home() / "store")
    return location if "://" in location else str(Path(location).expanduser().resolve())

"""The results store: whole, unchanging versions of each review. It does not need Dagster."""

from ratemaking_assets.store.snapshot import Snapshot
from ratemaking_assets.store.storage import StoreError
from ratemaking_assets.store.store import Store
from ratemaking_assets.store.version import Version

__all__ = ["Snapshot", "Store", "StoreError", "Version"]

"""The results store: whole, unchanging versions of each review. It does not need Dagster."""

from ratemaking_assets.orchestration.store.snapshot import Snapshot
from ratemaking_assets.orchestration.store.storage import StoreError
from ratemaking_assets.orchestration.store.store import Store
from ratemaking_assets.orchestration.store.version import Version

__all__ = ["Snapshot", "Store", "StoreError", "Version"]

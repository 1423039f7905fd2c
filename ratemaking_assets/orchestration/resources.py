"""The reviews and the store as Dagster resources, and an IO manager that loads stored tables."""

from pathlib import Path

import dagster as dg
import polars as pl
from pydantic import Field

from ratemaking_assets.folders.survey import reviews_root
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.partitions import review_named
from ratemaking_assets.store import Store, Version
from ratemaking_assets.store.query import query
from ratemaking_assets.store.views import View, Views

REVIEWS_KEY, STORE_KEY, IO_MANAGER_KEY = (
    "ratemaking_reviews",
    "ratemaking_store",
    "ratemaking_tables",
)


class ReviewsResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The folder that holds the reviews."""

    folder: str | None = Field(default=None, description="By default, RATEMAKING_REVIEWS.")

    def root(self) -> Path:
        return Path(self.folder).expanduser().absolute() if self.folder else reviews_root()


class StoreResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The store of results."""

    location: str | None = Field(
        default=None, description="A folder or an s3:// address. By default, RATEMAKING_STORE."
    )

    def open(self) -> Store:
        return Store(self.location)

    def sql(self, text: str) -> pl.DataFrame | None:
        """The result of a query, as `ratemaking sql` gives it."""
        return query(self.open(), text)


class StoredTables(dg.IOManager):
    """Loads an input or exhibit from the store. The review's own step writes it.

    An asset with the same partitions gets its review's table. Any other gets the rows of all its
    upstream partitions, as `ratemaking sql` shows them.
    """

    def __init__(self, store: Store) -> None:
        self.store = store

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        raise dg.Failure(f"{IO_MANAGER_KEY} only loads tables. Use another IO manager to write.")

    def load_input(self, context: dg.InputContext) -> pl.DataFrame:
        kind, table = context.asset_key.path
        line = get_line(kind)
        if table not in line.nodes or table in line.records:
            raise dg.Failure(f"{kind}/{table} is not a stored table. List it under `deps`.")
        keys = context.asset_partition_keys
        versions = [version for key in keys if (version := stored_at(self.store, kind, key))]
        schema = line.nodes[table].schema
        if context.has_partition_key and keys == [context.partition_key]:
            return self.store.table(versions[0], table) if versions else schema.no_rows()
        no_rows = schema.no_rows().with_columns(schema.is_total())
        return Views(self.store).stacked(View(False, kind, table), versions, no_rows)


@dg.io_manager(required_resource_keys={STORE_KEY})
def stored_tables(context: dg.InitResourceContext) -> StoredTables:
    """Loads an input or exhibit from the store, as a Polars frame."""
    return StoredTables(getattr(context.resources, STORE_KEY).open())


def opened(reviews: ReviewsResource, store: StoreResource) -> tuple[Path, Store]:
    """For a sensor, with any `EnvVar` resolved."""
    root = reviews.process_config_and_initialize().root()
    return root, store.process_config_and_initialize().open()


def stored_at(store: Store, kind: str, key: str) -> Version | None:
    """The current version of the review in a partition."""
    version = store.current(name) if (name := review_named(key)) else None
    return version if version and version.kind == kind else None


def resource_definitions(
    reviews: ReviewsResource | None = None, store: StoreResource | None = None
) -> dict[str, object]:
    return {
        REVIEWS_KEY: reviews or ReviewsResource(),
        STORE_KEY: store or StoreResource(),
        IO_MANAGER_KEY: stored_tables,
    }

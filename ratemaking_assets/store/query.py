"""Runs a user's SQL on the store, reading only the tables that it names."""

import re
from importlib.resources import files
from itertools import product
from string import Template

import duckdb
import polars as pl

from ratemaking_assets.problems import listed, suggestion
from ratemaking_assets.records.database import interruptible
from ratemaking_assets.store.storage import StoreError
from ratemaking_assets.store.store import Store
from ratemaking_assets.store.views import Views

CURRENT, HISTORY = "memory", "history"  # DuckDB's databases; the first needs no naming
LISTS_TABLES = re.compile(r"show|information_schema|duckdb_(views|columns|schemas)")
# DuckDB's types that CSV and JSON cannot hold as they are.
AS_TEXT = {"array", "bit", "blob", "enum", "interval", "list", "map", "struct", "union", "uuid"}
AS_TEXT |= {"time with time zone", "timestamp with time zone"}


class QueryError(Exception):
    """A query that DuckDB rejects."""


def query(store: Store, text: str) -> pl.DataFrame | None:
    """The result of the last statement, if it has one."""
    views = Views(store)
    words = set(re.findall(r"\w+", text.lower()))
    if words == {"show", "tables"}:  # DuckDB would look only in `main`, which is empty
        text = _statements("list_tables")
    is_listing = any(map(LISTS_TABLES.fullmatch, words))
    schemas = [name for name in views.schemas if name in words or is_listing]
    catalogs = [CURRENT, HISTORY] if HISTORY in words else [CURRENT]
    with (
        duckdb.connect(config={"autoinstall_known_extensions": False}) as database,
        interruptible(),
    ):
        for catalog, schema in product(catalogs, schemas):
            if found := views.of(schema, catalog == HISTORY):
                _use(database, catalog, schema)
            for view in found:
                if (is_named := view.name in words) or is_listing:
                    frame = views.frame(view, columns_only=not is_named)
                    database.from_arrow(frame.to_arrow()).create_view(view.name)
        _use(database, CURRENT, "main")
        try:
            relation = database.sql(text)
            return None if relation is None else _fetched(relation)
        except duckdb.Error as error:
            if missing := re.search(r'Table with name "?([\w.]+)"? does not exist', str(error)):
                raise _unknown(missing[1], words, views, store) from None
            raise QueryError(str(error)) from None


def _statements(name: str) -> str:
    return (files("ratemaking_assets.sql") / f"store/{name}.sql").read_text(encoding="utf-8")


def _use(database: duckdb.DuckDBPyConnection, catalog: str, schema: str) -> None:
    catalog, schema = ('"' + name.replace('"', '""') + '"' for name in (catalog, schema))
    database.execute(Template(_statements("use_schema")).substitute(catalog=catalog, schema=schema))


def _fetched(relation: duckdb.DuckDBPyRelation) -> pl.DataFrame:
    """With plain types: DuckDB sums whole numbers into decimals, which JSON would quote."""
    columns = []
    for position, (name, kind) in enumerate(zip(relation.columns, relation.types, strict=True), 1):
        plain = "VARCHAR" if kind.id in AS_TEXT else {"decimal": "DOUBLE"}.get(kind.id, kind)
        columns.append(duckdb.SQLExpression(f"#{position}").cast(plain).alias(name))
    frame: pl.DataFrame = relation.select(*columns).pl()
    return frame.with_columns(pl.col(pl.Decimal).cast(pl.Int128))


def _unknown(name: str, words: set[str], views: Views, store: Store) -> Exception:
    if not views.lines:
        return StoreError(f"nothing is stored at {store.location}. Start with `ratemaking run`.")
    *_, schema, table = ["", *name.lower().split(".")]
    known = {line: [view.name for view in views.of(line, False)] for line in views.schemas}
    known = {line: tables for line, tables in known.items() if tables}
    if schema not in known and schema in views.lines and (stored := store.reviews(schema)):
        fix = f"Query {stored[0].kind}.{table} where line = '{schema}'."
    elif schema and schema not in known:
        fix = f"Nothing is stored for {schema}. {suggestion(schema, known)}"
    elif named := [name for line in known if line in words for name in known[line]]:
        fix = suggestion(table, named)
    elif owners := [f"{line}.{table}" for line in known if table in known[line]]:
        fix = f"Name its line: {listed(owners)}."
    else:
        fix = "The query `show tables` lists them."
    return QueryError(f"the store has no table {name}. {fix}")

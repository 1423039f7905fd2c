"""Other layouts in which records are exported. Each is made from a line's own schema."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cache
from types import new_class

import pandera.polars as pa

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.schemas.table import Table

TRANSACTION_TYPES = ("new", "renewal", "endorsement", "cancellation", "reinstatement", "audit")
STRETCH_COLUMNS = ("start_date", "end_date", "premium")


class Snapshot(Table):
    valuation_date: date = f.day("The day at whose end the amounts stood.", key=True)


class PremiumTransaction(Table):
    transaction_date: date = f.day("The day from which the transaction takes effect.", key=True)
    transaction_type: str = f.name("What it does.", choices=TRANSACTION_TYPES, optional=True)
    transaction_number: int = f.whole("Orders the transactions of one day.", optional=True)
    written_premium: float = f.cents(
        "Charged for the rest of the term; negative where it is returned.", low=-f.LARGEST
    )


def amounts_of(claims: type[Table]) -> list[str]:
    return [column.name for column in claims.columns() if column.kind is Kind.DOLLARS]


def to_date(amount: str) -> str:
    """The column of a snapshot whose change is that amount of a transaction."""
    return "case_reserve" if amount == "reserve_change" else f"{amount}_to_date"


@cache
def claim_snapshots(claims: type[Table]) -> type[Table]:
    """A row for each claim at each valuation, with its amounts to that date."""
    names = {name: to_date(name) for name in amounts_of(claims)}
    columns = [
        (replace(column, name=names[name], label="") if name in names else column, kind)
        for column, kind in _typed(claims)
        if (name := column.name) != "transaction_date"
    ]
    return _table([*columns, *_typed(Snapshot)])


@cache
def premium_transactions(policies: type[Table]) -> type[Table]:
    """A row for each transaction on a policy, with its rating variables from then on."""
    columns = [pair for pair in _typed(policies) if pair[0].name not in STRETCH_COLUMNS]
    return _table([*columns, *_typed(PremiumTransaction)])


def _typed(table: type[Table]) -> list[tuple[Column, object]]:
    types = {name: hint.arg for name, (hint, _) in table.__fields__.items()}
    return [(column, types[column.name]) for column in table.columns()]


def _table(columns: Iterable[tuple[Column, object]]) -> type[Table]:
    """Records are checked in DuckDB by their `Column`s, so the fields need no pandera checks."""
    fields = {f"column_{number}": pair for number, pair in enumerate(columns)}
    body: dict[str, object] = {
        name: pa.Field(alias=column.name, metadata={"column": column})
        for name, (column, _) in fields.items()
    }
    body["__annotations__"] = {name: kind for name, (_, kind) in fields.items()}
    return new_class("Export", (Table,), exec_body=lambda namespace: namespace.update(body))

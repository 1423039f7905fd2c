"""The history of loss adjustment expense, and its rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.common.inputs import Expenses

EXPENSES = Input("expenses", Expenses, Driver.LAE, multistate=True)


@rule
def expense_years_have_no_gaps(expenses: pl.DataFrame) -> Iterator[Problem]:
    """A group has every year from its first to its last, and less expense than losses."""
    years = pl.int_range(pl.col("year").min(), pl.col("year").max() + 1)
    expected = expenses.group_by("group", maintain_order=True).agg(year=years).explode("year")
    yield from missing_rows("expenses", expenses, expected, "the average cannot skip a year")
    heavy = expenses.filter(pl.col("lae") > pl.col("losses"))
    fix = "Give both in dollars."
    yield from faulty_rows("expenses", heavy, ["group", "year"], "lae", "it exceeds losses", fix)

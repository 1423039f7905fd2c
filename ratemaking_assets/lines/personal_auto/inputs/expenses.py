"""Expense data, with the allocated LAE or paid losses that the experience is stated on."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import replacement, rule
from ratemaking_assets.lines.common.inputs import expenses as common
from ratemaking_assets.lines.common.inputs.rules import exceeds, faulty_rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto.inputs import Expenses

EXPENSES = replacement(common.EXPENSES, schema=Expenses)


@rule
def expense_groups_have_one_basis(expenses: pl.DataFrame) -> Iterator[Problem]:
    """In every year a group gives allocated LAE, or incurred and paid losses, or neither."""
    allocated = pl.col("allocated_lae")
    has_allocated = allocated.is_not_null().any().over("group")
    is_paid = pl.coalesce("incurred_losses", "paid_losses").is_not_null().any().over("group")
    blank = ("the group's other figures require it", "Fill it in.")
    both = ("the group also has incurred and paid losses", "Give one or the other.")
    too_large = ("it exceeds lae", "Include it in lae.")
    for column, fault, (cause, fix) in (
        ("allocated_lae", has_allocated & is_paid & allocated.is_not_null(), both),
        ("allocated_lae", has_allocated & ~is_paid & allocated.is_null(), blank),
        ("allocated_lae", exceeds(allocated, pl.col("lae")), too_large),
        ("incurred_losses", is_paid & pl.col("incurred_losses").is_null(), blank),
        ("paid_losses", is_paid & pl.col("paid_losses").is_null(), blank),
    ):
        rows = expenses.filter(fault)
        yield from faulty_rows("expenses", rows, Expenses.key_names(), column, cause, fix)

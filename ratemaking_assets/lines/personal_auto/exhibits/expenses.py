"""Loss adjustment expense, where the experience already holds part of it or is paid."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import exhibit, replacement, rule
from ratemaking_assets.lines.common.exhibits import expenses as common
from ratemaking_assets.lines.common.inputs import expenses as common_inputs
from ratemaking_assets.lines.common.inputs.rules import exceeds, faulty_rows
from ratemaking_assets.methods import lae
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import LaeRatios
from ratemaking_assets.schemas.personal_auto.inputs import Expenses

EXPENSES = replacement(common_inputs.EXPENSES, schema=Expenses)
lae_factors = replacement(common.lae_factors, printed_as="C1")


@rule
def expense_groups_have_one_basis(expenses: pl.DataFrame) -> Iterator[Problem]:
    """In every year a group gives allocated expense, or incurred and paid losses, or neither."""
    allocated = pl.col("allocated_lae")
    has_allocated = allocated.is_not_null().any().over("group")
    is_paid = pl.coalesce("incurred_losses", "paid_losses").is_not_null().any().over("group")
    blank = ("the group's other figures call for it", "Fill it in.")
    both = ("the group also has incurred and paid losses", "Give one or the other.")
    for column, fault, (cause, fix) in (
        ("allocated_lae", has_allocated & is_paid & allocated.is_not_null(), both),
        ("allocated_lae", has_allocated & ~is_paid & allocated.is_null(), blank),
        (
            "allocated_lae",
            exceeds(allocated, pl.col("lae")),
            ("it exceeds lae", "Include it in lae."),
        ),
        ("incurred_losses", is_paid & pl.col("incurred_losses").is_null(), blank),
        ("paid_losses", is_paid & pl.col("paid_losses").is_null(), blank),
    ):
        rows = expenses.filter(fault)
        yield from faulty_rows("expenses", rows, Expenses.key_names(), column, cause, fix)


@replacement
@exhibit(
    LaeRatios,
    stage=common.STAGE,
    title="Loss adjustment expense by year",
    printed_as="C1",
    headline=pl.col("ratio").mean(),
)
def lae_ratios(expenses: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The expense that a dollar of experience does not yet hold, year by year.

    `ratio` = `unallocated_lae` / `losses_and_allocated_lae`, to 4 places.
    For a group without allocated expense, `ratio` = `lae_factor` × `incurred_to_paid_factor` − 1,
    to 4 places, from the unrounded factors.
    """
    return lae.experience_lae_ratios(expenses, rounding)

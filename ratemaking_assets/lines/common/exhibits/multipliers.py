"""The loss cost multiplier worksheet, and a company's rates from the filed loss costs."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, round_to, rows_of, selected, sum_of
from ratemaking_assets.graph import Driver, Exhibit, Input, Review, exhibit, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, unknown_codes
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.common.multipliers import (
    ExpectedLossRatios,
    LossCostMultipliers,
    Multipliers,
    Provisions,
)
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "company_rates"
PROVISIONS = Input("provisions", Provisions, Driver.EXPENSES, optional=True)
MULTIPLIERS = Input("multipliers", Multipliers, Driver.EXPENSES, optional=True)
MODIFICATION = Selection(
    name="loss_cost_modification",
    description="The company's expected losses relative to the loss costs: 0.95 for 5% less.",
    selected="modification",
    indicated=1.0,
    low=0.2,
    high=5,
    step=0.1,
)
MULTIPLIER = Selection(
    name="loss_cost_multiplier",
    description="Replaces the formula loss cost multiplier.",
    selected="selected_multiplier",
    indicated="formula_multiplier",
    low=0.1,
    high=20,
    step=0.05,
)
CONSTANT = Selection(
    name="expense_constant",
    description="Replaces the formula expense constant.",
    selected="selected_constant",
    indicated="formula_constant",
    low=0,
    high=100_000,
    step=10,
)


@rule
def provisions_leave_room_for_losses(provisions: pl.DataFrame) -> Iterator[Problem]:
    """A segment's provisions add to less than the whole premium."""
    totals = provisions.group_by("segment", maintain_order=True).agg(pl.col("ratio").sum())
    cause, fix = "the provisions add to 1 or more", "Give each as a share of premium."
    whole = totals.filter(pl.col("ratio").round(9) >= 1)
    yield from faulty_rows("provisions", whole, ["segment"], "ratio", cause, fix)


@exhibit(ExpectedLossRatios, stage=STAGE, headline=pl.col("expected_loss_ratio").mean())
def expected_loss_ratios(provisions: Rows, summary: Rows) -> Rows:
    """The premium that is left after the company's provisions.

    Provisions without a segment apply to every segment that has none of its own.
    """
    if not provisions:
        return rows_of(ExpectedLossRatios.no_rows())
    segments, named = summary.distinct("segment"), provisions.frame.drop_nulls("segment")
    if problems := list(unknown_codes("provisions", named, "summary", segments)):
        raise InputError(*problems)
    is_named = pl.col("segment").is_in(named["segment"].implode())
    general = provisions.where(pl.col("segment").is_null(), called="all segments")
    rows = rows_of(segments if general else segments.filter(is_named))
    for own, source, over in (
        (rows.where(is_named), provisions, ()),
        (rows.where(~is_named, called="other segments"), general, "segment"),
    ):
        if own:
            own.provisions = sum_of(source.ratio, over)
            variable = source.ratio * (1 - source.fixed_share.or_else(0))
            own.variable_provisions = sum_of(variable, over)
    rows.expected_loss_ratio = 1 - rows.provisions
    rows.variable_loss_ratio = 1 - rows.variable_provisions
    return rows


@exhibit(
    LossCostMultipliers,
    stage=STAGE,
    selects=[MODIFICATION, MULTIPLIER, CONSTANT],
    headline=pl.col("selected_multiplier").max(),
    rates=("present_multiplier", "selected_multiplier", "present_constant", "selected_constant"),
)
def loss_cost_multipliers(
    expected_loss_ratios: Rows,
    multipliers: Rows,
    summary: Rows,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The factor from loss costs to the company's rates.

    With an expense constant, which is added once to each policy, it loads only variable provisions.
    """
    ratios = expected_loss_ratios
    known = ratios.distinct("segment")
    if problems := list(unknown_codes("multipliers", multipliers.frame, "provisions", known)):
        raise InputError(*problems)
    if not ratios:
        return rows_of(LossCostMultipliers.no_rows())
    rows = rows_of(known)
    rows.carry(multipliers, "present_multiplier", "present_constant", "average_loss_cost")
    rows.modification = selected(MODIFICATION, selections)
    has_average = pl.col("average_loss_cost").is_not_null()
    with_constant = rows.where(has_average, called="with an expense constant")
    rows.formula_multiplier = round_to(rows.modification / ratios.expected_loss_ratio, 3)
    if with_constant:
        with_constant.formula_multiplier = round_to(
            rows.modification / ratios.variable_loss_ratio, 3
        )
    rows.selected_multiplier = selected(MULTIPLIER, selections)
    fixed_load = 1 / ratios.expected_loss_ratio - 1 / ratios.variable_loss_ratio
    rows.formula_constant = round_to(fixed_load * rows.average_loss_cost, 2)
    rows.selected_constant = selected(CONSTANT, selections)
    constants = pl.max_horizontal("present_constant", "selected_constant")
    if len(lacking := rows.frame.filter(~has_average, constants > 0)):
        cause = f"{lacking['segment'][0]} has an expense constant, and no average_loss_cost"
        raise InputError(Problem(cause, "Add it.", "multipliers", "average_loss_cost"))
    rows.loss_cost_change = summary.filed_change
    level = 1 + rows.loss_cost_change
    rows.company_change = rounded.change(rows.selected_multiplier / rows.present_multiplier * level)
    if with_constant:
        average = rows.average_loss_cost
        proposed = average * rows.selected_multiplier + rows.selected_constant
        present = average / level * rows.present_multiplier + rows.present_constant.or_else(0)
        with_constant.company_change = rounded.change(proposed / present)
    return rows


def company_rates(
    name: str,
    schema: type[Table],
    loss_costs: str,
    title: str,
    segment: str = "",
    where: pl.Expr | bool = True,
) -> Exhibit:
    """The rate page for a page of loss costs. One without a `segment` column names its segment."""
    places = schema.column_named("filed_rate").places

    def rates(loss_cost_multipliers: Rows, review: Review) -> Rows:
        """The loss costs × the company's multiplier. Any expense constant is added by policy."""
        page, rated = review.rows(loss_costs), loss_cost_multipliers.frame["segment"]
        own = pl.lit(segment) if segment else pl.col("segment")
        keys = page.frame.filter(own.is_in(rated.implode()), where).select(schema.key_names())
        if keys.is_empty():
            return rows_of(schema.no_rows())
        rows = rows_of(keys)
        company = loss_cost_multipliers.where(segment=segment) if segment else loss_cost_multipliers
        rows.filed_rate = round_to(page.filed_loss_cost * company.selected_multiplier, places)
        if "present_rate" in schema.names():
            rows.present_rate = round_to(
                page.present_loss_cost * company.present_multiplier, places
            )
        return rows

    rates.__name__ = name
    return exhibit(
        schema,
        stage=STAGE,
        title=title,
        headline=pl.col("filed_rate").max(),
        rates=[column.name for column in schema.columns() if not column.key],
        spans=[loss_costs],
    )(rates)

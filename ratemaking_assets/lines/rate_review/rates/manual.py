"""The manual pages: the proposed plan beside the present one, and how to apply it."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import Rows, opaque, round_to, rows_of, selected, when, worded
from ratemaking_assets.graph import Review, exhibit
from ratemaking_assets.lines.common.inputs.rules import unknown_codes
from ratemaking_assets.lines.common.rates import (
    IMPACT,
    IN_FORCE,
    PLAN,
    PROPOSED_TABLES,
    caps_of,
    policies_in_force,
    present_plan,
    proposed_impact,
    proposed_plan,
)
from ratemaking_assets.lines.rate_review.rates.one_way import LEVEL
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.in_force import Caps
from ratemaking_assets.rating.instructions import instructions
from ratemaking_assets.rating.plan import AMOUNTS, Algorithm, Plan
from ratemaking_assets.rating.plan_checks import amounts_without_steps
from ratemaking_assets.schemas.common.rating import CHARGE
from ratemaking_assets.schemas.rate_review.rates import (
    ProposedBaseRates,
    ProposedCharges,
    ProposedDiscounts,
    ProposedFactors,
    RatingAlgorithm,
    WorkedExamples,
)
from ratemaking_assets.settings.rating import RateSettings
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "rates"
BASE_RATE = Selection(
    name="base_rate",
    description="Replaces the base rate that gives the filed change.",
    selected="proposed_base_rate",
    indicated="indicated_base_rate",
    low=1e-6,
    high=1e9,
    step=10,
)
FEE = replace(
    BASE_RATE,
    name="fee",
    description="Replaces the expense fee.",
    selected="proposed_fee",
    indicated="present_fee",
    is_default=True,
    low=0,
    step=25,
)
MINIMUM_PREMIUM = replace(
    FEE,
    name="minimum_premium",
    description="Replaces the minimum premium.",
    selected="proposed_minimum",
    indicated="present_minimum",
    step=100,
)
DISCOUNT = Selection(
    name="discount",
    description="Replaces the discount of a level.",
    selected="proposed_discount",
    indicated="present_discount",
    is_default=True,
    key=("variable", "level"),
    low=-10,
    high=1,
    step=0.05,
)
FLAT_CHARGE = replace(
    DISCOUNT,
    name="charge",
    description="Replaces the charge of a level.",
    selected="proposed_charge",
    indicated="present_charge",
    low=-1e9,
    high=1e9,
    step=25,
)


@exhibit(
    ProposedBaseRates,
    stage=STAGE,
    title="Present and proposed base rates",
    selects=[BASE_RATE, FEE, MINIMUM_PREMIUM],
    headline=pl.col("change").max(),
    rates=(
        *("present_base_rate", "proposed_base_rate", "change"),
        *("present_fee", "proposed_fee", "present_minimum", "proposed_minimum"),
    ),
    spans=(*IN_FORCE, *PROPOSED_TABLES),
)
def proposed_base_rates(
    base_rates: Rows, summary: Rows, settings: RateSettings, selections: Selections, review: Review
) -> Rows:
    """The base rates at which the premium in force moves by the filed change."""
    if not base_rates:
        policies_in_force(review)  # refuses policies without a plan
        return rows_of(ProposedBaseRates.no_rows())
    reviewed = summary.distinct("segment")
    if problems := list(unknown_codes("base_rates", base_rates.frame, "experience", reviewed)):
        raise InputError(*problems)
    rows = rows_of(base_rates.distinct("segment"))
    rows.present_base_rate = base_rates.base_rate
    rows.filed_change = summary.filed_change
    rows.present_fee, rows.present_minimum = base_rates.fee, base_rates.minimum_premium
    rows.proposed_fee = selected(FEE, selections)
    rows.proposed_minimum = selected(MINIMUM_PREMIUM, selections)
    rows.off_balance = opaque(
        _off_balances(rows.frame, settings, review),
        "solved by re-rating every policy in force",
        *(rows.filed_change, rows.proposed_fee, rows.proposed_minimum, base_rates),
        *map(review.rows, PROPOSED_TABLES),
    )
    indicated = rows.present_base_rate * (1 + rows.filed_change) * rows.off_balance
    rows.indicated_base_rate = round_to(indicated, settings.impact.base_rate_places)
    rows.proposed_base_rate = selected(BASE_RATE, selections)
    rows.change = rows.proposed_base_rate / rows.present_base_rate - 1
    return rows


@exhibit(
    ProposedFactors,
    stage=STAGE,
    title="Present and proposed rating factors",
    headline=pl.col("change").max(),
    rates=("present_factor", "proposed_factor", "change"),
)
def proposed_factors(relativities: Rows, level_caps: Rows) -> Rows:
    """The factor of each level, at present and as proposed."""
    if not relativities:
        return rows_of(ProposedFactors.no_rows())
    rows = rows_of(relativities.distinct(*LEVEL))
    rows.present_factor = relativities.present
    uncapped = relativities.selected
    rows.proposed_factor = level_caps.relativity.or_else(uncapped) if level_caps else uncapped
    change = rows.proposed_factor / rows.present_factor - 1
    rows.change = worded(when(rows.present_factor > 0, change), "{change}", change=change)
    return rows


@exhibit(
    ProposedDiscounts,
    stage=STAGE,
    title="Present and proposed discounts",
    selects=[DISCOUNT],
    headline=pl.col("proposed_discount").max(),
    rates=("present_discount", "proposed_discount"),
)
def proposed_discounts(discounts: Rows, selections: Selections) -> Rows:
    """The discount of each level, at present and as proposed. A negative one is a surcharge."""
    rows = rows_of(discounts)
    if rows:
        rows.present_discount = discounts.discount
        rows.proposed_discount = selected(DISCOUNT, selections)
    return rows


@exhibit(
    ProposedCharges,
    stage=STAGE,
    title="Present and proposed charges",
    selects=[FLAT_CHARGE],
    headline=pl.col("proposed_charge").max(),
    rates=("present_charge", "proposed_charge"),
)
def proposed_charges(charges: Rows, selections: Selections) -> Rows:
    """The flat charge of each level, at present and as proposed."""
    rows = rows_of(charges)
    if rows:
        rows.present_charge = charges.charge
        rows.proposed_charge = selected(FLAT_CHARGE, selections)
    return rows


@exhibit(
    RatingAlgorithm,
    stage=STAGE,
    title="Premium calculation",
    headline=pl.len().alias("steps"),
    rates=("instruction",),
    spans=(*PLAN, *PROPOSED_TABLES, "settings"),
)
def rating_algorithm(proposed_base_rates: pl.DataFrame, review: Review) -> pl.DataFrame:
    """The steps from the base rate to a policy's premium."""
    if proposed_base_rates.is_empty():
        return RatingAlgorithm.no_rows()
    rows = [
        (algorithm.segment, step, text)
        for algorithm in proposed_plan(review, proposed_base_rates).algorithms
        for step, text in enumerate(instructions(algorithm, caps_of(review)), 1)
    ]
    return pl.DataFrame(rows, RatingAlgorithm.polars_schema(), orient="row")


@exhibit(
    WorkedExamples,
    stage=STAGE,
    title="Worked example",
    headline=pl.col("proposed_premium").last(),
    rates=(
        "item",
        "level",
        "present_value",
        "present_premium",
        "proposed_value",
        "proposed_premium",
    ),
    spans=IMPACT,
)
def worked_examples(review: Review) -> pl.DataFrame:
    """The premium of a typical policy in each segment, at present and proposed rates."""
    if (impact := proposed_impact(review)) is None:
        return WorkedExamples.no_rows()
    return pl.concat(
        impact.calculation(policy_id).filter(place=place)
        for policy_id, place in impact.typical_rows()
    )


def _off_balances(rates: pl.DataFrame, settings: RateSettings, review: Review) -> pl.DataFrame:
    amounts = rates.with_columns(fee="proposed_fee", minimum_premium="proposed_minimum")
    if problems := list(amounts_without_steps(review.table("rating_steps"), amounts)):
        raise InputError(*problems)
    rates = rates.with_columns(
        proposed_base_rate=pl.col("present_base_rate") * (1 + pl.col("filed_change"))
    )
    plan, book = proposed_plan(review, rates), policies_in_force(review)
    premiums = book.present_premiums(plan) if book else {}
    changes = dict(rates.select("segment", "filed_change").iter_rows())
    targets = {name: of * (1 + changes[name]) for name, of in premiums.items() if of > 0}
    if problems := list(_needing_policies(present_plan(review), plan, targets)):
        raise InputError(*problems)
    options = settings.impact
    caps = caps_of(review) if options.make_up_shortfall else Caps()
    solved = book.solve(plan, targets, options.base_rate_places, caps) if book else {}
    rate = pl.col("segment").replace_strict(solved, default=None, return_dtype=pl.Float64)
    return rates.select("segment", off_balance=(rate / pl.col("proposed_base_rate")).fill_null(1))


def _needing_policies(
    present: Plan, proposed: Plan, targets: dict[str, float]
) -> Iterator[Problem]:
    """Without policies, a base rate takes the filed change only if the premium is in proportion."""

    def is_proportional(algorithm: Algorithm) -> bool:
        flat = (step for step in algorithm.steps if step.operation in (CHARGE, *AMOUNTS))
        return not any(step.lookups or step.amount for step in flat)

    for before, after in zip(present.algorithms, proposed.algorithms, strict=True):
        if before.segment not in targets and not (
            before.steps == after.steps and is_proportional(before)
        ):
            cause = (
                f"no policy of {before.segment} is in force, and its base rate must offset "
                "fees, charges, a minimum premium or selected changes"
            )
            yield Problem(cause, "Supply its policies.", "in_force")

"""The selected relativities, and any cap on the change of a level."""

from math import inf

import polars as pl

from ratemaking_assets.folders.names import snake_case
from ratemaking_assets.formulas import (
    Rows,
    max_of,
    opaque,
    round_to,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.graph import Chart, Review, exhibit
from ratemaking_assets.lines.common.rates import IN_FORCE, policies_in_force, present_plan
from ratemaking_assets.lines.rate_review.rates.one_way import LEVEL, STAGE, at_base_level
from ratemaking_assets.methods.bounds import held_to_bounds
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.experience import fitted_tables
from ratemaking_assets.rating.impact import Impact
from ratemaking_assets.rating.in_force import Caps
from ratemaking_assets.schemas.rate_review.rates import LevelCaps, Relativities
from ratemaking_assets.settings.rating import RateSettings
from ratemaking_assets.settings.selections import Selection, Selections

VARIABLE = ["segment", "variable"]
RELATIVITY = Selection(
    name="relativity",
    description="Replaces the factor of a level.",
    selected="selected",
    indicated="default",
    is_default=pl.col("default") == pl.col("present"),
    key=("variable", "level"),
    low=1e-9,
    high=1000,
    step=0.1,
)


@exhibit(
    Relativities,
    stage=STAGE,
    title="Present, indicated and selected relativities",
    selects=[RELATIVITY],
    headline=pl.col("change").max(),
    chart=Chart("line", "level", ("present", "indicated", "selected"), (*VARIABLE,), "exposure"),
)
def relativities(
    rating_factors: Rows,
    level_experience: Rows,
    pure_premium_relativities: Rows,
    adjusted_pure_premium_relativities: Rows,
    loss_ratio_relativities: Rows,
    multivariate_relativities: Rows,
    settings: RateSettings,
    selections: Selections,
) -> Rows:
    """A level keeps its present factor unless one is selected, or its variable is adopted."""
    if not rating_factors:
        return rows_of(Relativities.no_rows())
    options = settings.relativities
    if options.adopt and not level_experience:
        cause = "relativities.adopt is set, and no experience indicates a relativity"
        raise InputError(Problem(cause, "Supply rating_cells, or records.", "settings"))
    method = {
        "pure_premium": pure_premium_relativities,
        "adjusted_pure_premium": adjusted_pure_premium_relativities,
        "loss_ratio": loss_ratio_relativities,
    }.get(options.method, multivariate_relativities)
    rows = rows_of(rating_factors.distinct(*LEVEL))
    rows.present = rating_factors.factor
    rows.default = rows.present
    if level_experience:
        rows.exposure = level_experience.exposure
        rows.indicated = method.indicated
        adopted = [name for name in rows.frame["variable"] if snake_case(name) in options.adopt]
        indicated = round_to(rows.indicated, options.places).or_else(rows.present)
        if adopted:
            rows.where(pl.col("variable").is_in(adopted), called="adopted").default = indicated
    rows.selected = selected(RELATIVITY, selections)
    if len(zeros := rows.frame.filter(pl.col("selected") <= 0)):
        place = zeros.select(LEVEL).row(0, named=True)
        cause = "the adopted relativity is 0, since the level has no losses"
        raise InputError(Problem(cause, "Select a relativity for it.", where=place))
    change = rows.selected / rows.present - 1
    rows.change = worded(when(rows.present > 0, change), "{change}", change=change)
    return rows


@exhibit(
    LevelCaps,
    stage=STAGE,
    title="Caps on the change of each level",
    headline=pl.col("capped_change").max(),
    spans=IN_FORCE,
)
def level_caps(relativities: Rows, summary: Rows, settings: RateSettings, review: Review) -> Rows:
    """One variable at a time, the levels within the caps make up for those that reach one."""
    options = settings.relativities
    if options.maximum_increase is None and options.maximum_decrease is None:
        return rows_of(LevelCaps.no_rows())
    if (premiums := _present_premiums(relativities, review)).is_empty():
        return rows_of(LevelCaps.no_rows())
    rows = rows_of(premiums, keys=LEVEL)
    rows.label(is_base=pl.col("is_base"))
    rows.relativity_change = relativities.change
    rows.add_total("level")
    total, premium = rows.total, rows.present_premium
    total.present_premium = sum_of(premium)
    total.relativity_change = weighted_mean(rows.relativity_change, premium)
    rows.off_balance = 1 / (1 + total.relativity_change)
    rows.uncapped_change = (1 + rows.relativity_change) * rows.off_balance * (
        1 + summary.filed_change
    ) - 1
    total.uncapped_change = weighted_mean(rows.uncapped_change, premium)
    low = 1 - (inf if options.maximum_decrease is None else options.maximum_decrease)
    high = 1 + (inf if options.maximum_increase is None else options.maximum_increase)
    if len(
        beyond := total.frame.filter(
            ~(1 + pl.col("uncapped_change")).round(9).is_between(low, high)
        )
    ):
        cause = f"the filed change of {beyond['segment'][0]} is beyond the caps in [relativities]"
        raise InputError(Problem(cause, "Widen them, or select another filed_change.", "settings"))
    factors = rows.frame.with_columns(factor=1 + pl.col("uncapped_change"))
    capped = held_to_bounds(factors, "factor", pl.col("present_premium"), low, high, VARIABLE)
    rows.capped_change = opaque(
        capped.select(*LEVEL, pl.col("factor") - 1),
        "the uncapped change, held to the caps, with the other levels scaled to keep the total",
        rows.uncapped_change,
        *(
            setting(settings, f"relativities.maximum_{of}", default=None)
            for of in ("increase", "decrease")
        ),
    )
    total.capped_change = weighted_mean(rows.capped_change, premium)
    rows.adjustment = (1 + rows.capped_change) / (1 + rows.uncapped_change)
    moved = relativities.selected * rows.adjustment / at_base_level(rows, "adjustment")
    is_capped = max_of(abs(rows.capped_change - rows.uncapped_change), over="level") > 1e-9
    rows.relativity = worded(
        when(is_capped, round_to(moved, options.places), relativities.selected),
        "{selected} × (1 + {capped}) / (1 + {uncapped}), over the same ratio of the base level",
        selected=relativities.selected,
        capped=rows.capped_change,
        uncapped=rows.uncapped_change,
    )
    return rows


def _present_premiums(relativities: Rows, review: Review) -> pl.DataFrame:
    """Every level of the variables that have policies, with its base level marked."""
    if (book := policies_in_force(review)) is None:
        cause = "the caps in [relativities] need the policies in force"
        raise InputError(Problem(cause, "Supply in_force, or remove the caps.", "settings"))
    plan = present_plan(review)
    tables = [(of.segment, table.variable) for of in plan.algorithms for table in fitted_tables(of)]
    if not tables:
        return pl.DataFrame()
    premiums = Impact(book, plan, Caps()).by_level().select(*LEVEL, "present_premium")
    ranks = [pl.col("selected") == 1, "present_premium", "level"]
    return (
        relativities.frame.join(pl.DataFrame(tables, VARIABLE, orient="row"), on=VARIABLE)
        .join(premiums, on=LEVEL, how="left")
        .with_columns(pl.col("present_premium").fill_null(0))
        .filter(pl.col("present_premium").sum().over(VARIABLE) > 0)
        .sort(LEVEL)
        .select(
            *LEVEL,
            "present_premium",
            is_base=pl.col("level") == pl.col("level").sort_by(ranks).last().over(VARIABLE),
        )
    )

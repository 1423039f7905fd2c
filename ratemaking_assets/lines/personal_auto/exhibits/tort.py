"""The limited tort option in whole-dollar territory loss costs."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rows,
    floor,
    opaque,
    round_to,
    setting,
    sum_of,
)
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.rounding import round_down, round_half_away
from ratemaking_assets.schemas.personal_auto import keys as k

LOSS_COSTS = ("present_loss_cost", "filed_loss_cost")


def limited_tort(full: Formula, settings: PersonalAutoSettings) -> Formula:
    """The limited tort loss cost, reduced where rounding would put it above the maximum ratio."""
    ceiling = floor(full * setting(settings, "tort.maximum_ratio"))
    return round_to(full * setting(settings, "tort.limited_factor"), 0).at_most(ceiling)


def tort_rows(territories: Rows, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The keys of each territory's tort options."""
    options = settings.tort_options(territories.frame["segment"])
    return territories.distinct(*TERRITORY).join(options, on="segment").select(*TERRITORY, "tort")


def price_by_tort(rows: Rows, column: str, full: Formula, settings: PersonalAutoSettings) -> None:
    """Fills that column for each `tort` option, from the full tort loss cost."""
    rows[column] = full
    rows.where(tort=k.LIMITED, called="limited tort")[column] = limited_tort(full, settings)


def tort_adjustment(rows: Rows, unrounded: Formula, settings: PersonalAutoSettings) -> Formula:
    """A dollar added to full tort in some territories, to keep the maximum ratio revenue neutral.

    Where rounding puts limited tort above the maximum ratio, either it is reduced or full tort is
    raised by a dollar. The territories nearest to rounding up are raised, as many as bring the
    coverage's effect on revenue closest to 0.
    """
    assert settings.tort is not None
    rules, share = settings.tort, settings.tort.limited_share
    rows.unrounded = unrounded
    full, exposures = round_half_away(pl.col("unrounded"), 0), pl.col("exposures")

    def limited(cost: pl.Expr) -> pl.Expr:
        return round_half_away(cost * rules.limited_factor, 0)

    def reduction(cost: pl.Expr) -> pl.Expr:
        return (limited(cost) - round_down(cost * rules.maximum_ratio)).clip(lower_bound=0)

    lost = (share * exposures * reduction(full)).sum().over("segment")
    can_rise = (reduction(full) > 0) & (reduction(full + 1) == 0)
    limited_rise = limited(full + 1) - limited(full) + reduction(full)
    regained = pl.when(can_rise).then(exposures * (share * limited_rise + 1 - pl.lit(share)))
    is_closer = regained.cum_sum().over("segment") - regained / 2 < lost
    raised = (
        rows.frame.filter(SEGMENT.is_in(rules.segments))
        .sort(full - pl.col("unrounded"), "territory")
        .select(*TERRITORY, adjustment=is_closer.fill_null(False).cast(pl.Float64))
    )
    inputs = [setting(settings, f"tort.{name}") for name in ("limited_factor", "limited_share")]
    description = "1 where full tort is raised to keep the tort differential revenue neutral"
    return opaque(
        raised, description, sum_of(rows.unrounded * rows.exposures, "territory"), *inputs
    )

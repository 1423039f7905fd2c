"""How a homeowners review carries into the next."""

from datetime import date
from functools import partial

import polars as pl

from ratemaking_assets.lines.common.roll_forward import (
    Carried,
    Plan,
    Roll,
    continued,
    indices,
    kept,
    long_history,
    overlapping,
    renewed,
    with_filed,
)
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.methods.rounding import round_half_away

TERRITORY = ["segment", "territory"]
EXPOSURE = ("house_years", "classification_factor")


def territories(roll: Roll, table: str) -> Carried:
    """A relativity is the non-hurricane loss cost under the filed one, over the state's.

    A selection that held the territory's change away from the indicated one falls on this part, as
    the model gives the other. The state's is the mean on the latest year's house years.
    """
    held = pl.col("filed_relative_factor") / pl.col("indicated_relative_factor")
    cost = pl.col("total_loss_cost") * held - pl.col("hurricane_loss_cost")
    state = weighted_mean(cost, "house_years").over("segment")
    filed = (
        roll.last.table("relativities")
        .join(roll.last.table("filed_loss_costs").select(*TERRITORY, "filed_loss_cost"), TERRITORY)
        .with_columns(relativity=pl.when(cost > 0).then(round_half_away(cost / state, 3)))
    )
    columns = {"present_loss_cost": "filed_loss_cost", "non_hurricane_relativity": "relativity"}
    return with_filed(roll, kept(roll, table), table, filed, **columns)


def experience(roll: Roll, table: str) -> Carried:
    """Losses have developed since, so only the exposure and its mix are kept."""
    used = roll.last.table("experience_ratios").with_columns(
        amount_relativity=pl.lit(None, pl.Float64)
    )
    return overlapping(roll, table, (*EXPOSURE, "amount_relativity"), used)


def segments(roll: Roll, table: str) -> Carried:
    indications = roll.last.table("statewide_indications")
    columns = {"prior_non_hurricane_loss_cost": "credibility_weighted_loss_cost"}
    return with_filed(roll, renewed(roll, table), table, indications, **columns)


def prior_loss_costs(roll: Roll, table: str) -> Carried:
    """Only a review that derives `segments` from records reads it."""
    indicated = roll.last.table("statewide_indications").select(
        "segment", prior_non_hurricane_loss_cost="credibility_weighted_loss_cost"
    )
    rows = indicated if roll.last.step("segments") else indicated.clear()
    return Carried(rows, "From the last review's results.")


def water_backup(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("water_backup_loss_costs")
    return with_filed(roll, renewed(roll, table), table, filed, present_loss_cost="filed_loss_cost")


def indices_with_averages(roll: Roll, table: str) -> Carried:
    """A year of experience that begins before a series' quarters needs its own average."""
    carried = indices(roll, table)
    if not roll.recuts_years:
        return carried
    years = range(roll.experience_years)
    ends: list[date] = [month_end(roll.review_date, -12 * back) for back in years]
    averages = (
        carried.rows.filter(pl.col("months") == 3)
        .group_by("series")
        .agg(first=pl.col("period_end").min())
        .join(pl.DataFrame({"period_end": ends}), how="cross")
        .filter(pl.col("period_end").dt.offset_by("-9mo").dt.month_end() < pl.col("first"))
        .select("series", "period_end", months=pl.lit(12, pl.Int64))
    )
    rows = pl.concat([carried.rows, averages], how="diagonal")
    rows = rows.unique(averages.columns, keep="first")
    return Carried(rows, f"{carried.note} Yearly averages now end in {roll.review_date:%B}.")


PLAN = Plan(
    {
        "territories": territories,
        "experience": experience,
        "territory_years": partial(overlapping, keeping=EXPOSURE),
        "segments": segments,
        "water_backup": water_backup,
        "indices": indices_with_averages,
        "excess_history": long_history,
        "pure_premiums": continued,
        "water_backup_trend_series": continued,
        "prior_loss_costs": prior_loss_costs,
        "damage_ratios": partial(kept, note="Replace it if the model has been run again."),
        "territory_wind_ratios": partial(kept, note="Bring the ratios up to date."),
        "territory_coverage_weights": partial(kept, note="Bring the weights up to date."),
        "deductible_factors": kept,
        "key_factors": kept,
        "class_factors": kept,
        "protection_construction_factors": kept,
        "territory_definitions": kept,
    },
    filed=("water_backup",),
)

"""How a commercial property review carries into the next."""

from datetime import date
from functools import partial

import polars as pl

from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.roll_forward import (
    Carried,
    Plan,
    Roll,
    continued,
    kept,
    long_history,
    renewed,
    with_filed,
)
from ratemaking_assets.methods.rounding import round_half_away
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import (
    ClassChanges,
    FiledLossCosts,
)
from ratemaking_assets.schemas.commercial_property.inputs import (
    COVERAGE_MEASURES,
    RATING_METHODS,
    SEGMENT_MEASURES,
    PriorReview,
)
from ratemaking_assets.schemas.commercial_property.keys import (
    ALL_COVERAGES,
    COVERAGES,
    GROUP_1,
    GROUP_2,
)

ADDED = "Kept, with the last review's changes at its effective date."


def territories(roll: Roll, table: str) -> Carried:
    """An off-balance factor offsets one change of definition, so it starts again from 1."""
    filed = roll.last.table("territory_multipliers").with_columns(balanced=1.0)
    columns = {"multiplier": "indicated_multiplier", "off_balance_factor": "balanced"}
    return with_filed(roll, kept(roll, table), table, filed, **columns)


def present_loss_costs(roll: Roll, table: str) -> Carried:
    """The hurricane model's provision is filed as it is, and the rest is for other perils."""
    other_perils = pl.col("filed_loss_cost") - pl.col("modeled_hurricane_loss_cost")
    filed = roll.last.table("filed_loss_costs").with_columns(rest=other_perils.round(9).clip(0))
    columns = {"present_loss_cost": "filed_loss_cost", "non_hurricane_loss_cost": "rest"}
    return with_filed(roll, renewed(roll, table), table, filed, **columns)


def class_loss_costs(roll: Roll, table: str) -> Carried:
    """A class moves as in the base territory, whose multiplier is held where it is."""
    territory, base = pl.col("territory"), _settings(roll).relativities.base_territory
    changes = roll.last.table("class_changes").filter(
        territory.is_null() | territory.eq_missing(pl.lit(base))
    )
    filed = (
        roll.last.table(table)
        .join(changes.select("segment", "class", "factor"), on=["segment", "class"])
        .with_columns(filed=round_half_away(pl.col("present_loss_cost") * pl.col("factor"), 3))
    )
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="filed")


def level_history(roll: Roll, table: str) -> Carried:
    changes = roll.last.table("monoline_changes").select(
        "segment", coverage=pl.lit(ALL_COVERAGES), change="filed_change"
    )
    return Carried(_appended(roll, table, changes), ADDED)


def class_level_history(roll: Roll, table: str) -> Carried:
    classes = ClassChanges.details(roll.last.table("class_changes"))
    classes = classes.select("segment", "territory", "class", "change")
    methods = pl.DataFrame({"segment": GROUP_1, "rating_method": RATING_METHODS})
    symbols = FiledLossCosts.details(roll.last.table("filed_loss_costs")).select(
        pl.lit(GROUP_2).alias("segment"),
        "territory",
        "coverage",
        pl.col("symbol").alias("class"),
        change="filed_change",
    )
    changes = pl.concat([classes.join(methods, on="segment", how="left"), symbols], how="diagonal")
    return Carried(_appended(roll, table, changes), ADDED)


def prior_review(roll: Roll, table: str) -> Carried:
    """Every figure that can be compared, whichever of them the last review compared."""
    wanted: list[tuple[str | None, ...]] = [
        (None, coverage, measure) for coverage in COVERAGES for measure in COVERAGE_MEASURES
    ]
    wanted += [
        (segment, None, measure)
        for segment in roll.last.table("monoline_changes")["segment"]
        for measure in SEGMENT_MEASURES
        if segment == GROUP_2 or measure != "non_hurricane_factor"
    ]
    keys = PriorReview.key_names()
    asked = pl.DataFrame(wanted, keys, orient="row").with_columns(value=1.0)
    compared = roll.last.replacing({table: asked}).table("prior_comparison")
    figures = compared.select(*keys, value="current").filter(pl.col("value") > 0)
    return Carried(figures, "The last review's figures.")


def package_factors(roll: Roll, table: str) -> Carried:
    return kept(roll, table, "The last review filed none: enter any that have changed since.")


def study_dates(roll: Roll) -> dict[str, date]:
    """The trend study is made once a year."""
    study, months = _settings(roll).trend.study, 12 * roll.years
    return {
        "trend.study.latest_quarter_end": roll.moved(study.latest_quarter_end, months),
        "trend.study.effective_date": roll.moved(study.effective_date, months),
    }


def _settings(roll: Roll) -> PropertySettings:
    assert isinstance(roll.last.settings, PropertySettings)
    return roll.last.settings


def _appended(roll: Roll, table: str, changes: pl.DataFrame) -> pl.DataFrame:
    if roll.last.table(table).is_empty():
        return roll.last.table(table)  # one change is not a history
    dated = changes.with_columns(effective_date=roll.last.settings.effective_date)
    keys = roll.last.line.nodes[table].schema.key_names()
    return pl.concat([roll.last.table(table), dated], how="diagonal").unique(keys, keep="first")


PLAN = Plan(
    {
        "territories": territories,
        "present_loss_costs": present_loss_costs,
        "class_loss_costs": class_loss_costs,
        "level_history": level_history,
        "class_level_history": class_level_history,
        "prior_review": prior_review,
        "package_factors": package_factors,
        "excess_history": long_history,
        "written_changes": continued,
        "classes": kept,
        "class_codes": kept,
        "rating_factors": kept,
        "limit_factors": kept,
        "deductible_factors": kept,
        "earlier_excess_history": kept,
        "hurricanes": partial(kept, note="Add any that have struck since."),
        "large_loss_factors": partial(kept, note="Bring the factors up to date."),
    },
    settings=study_dates,
)

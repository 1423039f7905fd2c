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
    overlapping,
    renewed,
    with_filed,
)
from ratemaking_assets.schemas.commercial_property.exhibits.loss_costs import (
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
    """An off-balance factor offsets one change of definition, so it is reset to 1."""
    filed = roll.last.table("territory_multipliers").with_columns(balanced=1.0)
    columns = {"multiplier": "indicated_multiplier", "off_balance_factor": "balanced"}
    return with_filed(roll, kept(roll, table), table, filed, **columns)


def present_loss_costs(roll: Roll, table: str) -> Carried:
    """The filed loss cost less the modeled hurricane provision is the non-hurricane part."""
    non_hurricane = pl.col("filed_loss_cost") - pl.col("modeled_hurricane_loss_cost")
    filed = roll.last.table("filed_loss_costs").with_columns(rest=non_hurricane.round(9).clip(0))
    columns = {"present_loss_cost": "filed_loss_cost", "non_hurricane_loss_cost": "rest"}
    return with_filed(roll, renewed(roll, table), table, filed, **columns)


def class_loss_costs(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("filed_class_loss_costs")
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="filed_loss_cost")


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
        "experience": partial(overlapping, keeping=["unadjusted_loss_costs"]),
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
        "symbols": kept,
        "catastrophes": partial(kept, note="Add any since."),
        "limit_factors": kept,
        "limit_off_balance_factors": kept,
        "deductible_factors": kept,
        "earlier_excess_history": kept,
        "hurricanes": partial(kept, note="Add any since."),
        "large_loss_factors": partial(kept, note="Bring the factors up to date."),
    },
    settings=study_dates,
)

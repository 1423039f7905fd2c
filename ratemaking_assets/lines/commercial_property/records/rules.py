"""Checks on the tables that rate the records."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import rule, warning
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1
from ratemaking_assets.lines.commercial_property.records import plans as rating_tables
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, unknown_codes
from ratemaking_assets.lines.common.records.deductibles import impossible_deductibles
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.commercial_property.inputs import ClassLevelHistory
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, SEGMENTS, SPECIAL_CAUSES


@rule
def rating_tables_name_classes(
    class_loss_costs: pl.DataFrame,
    class_codes: pl.DataFrame,
    classes: pl.DataFrame,
    policies: RecordFiles,
    settings: PropertySettings,
) -> Iterator[Problem]:
    """The classes of the manual loss costs, and the buildings category, are listed."""
    known = classes.select("segment", "class")
    yield from unknown_codes("class_loss_costs", class_loss_costs, "classes", known)
    misplaced = class_codes.filter(IN_GROUP_1, pl.col("occupancy").is_not_null())
    keys, cause = ["segment", "occupancy", "class_code"], "only special causes has it"
    yield from faulty_rows("class_codes", misplaced, keys, "occupancy", cause, "Leave it blank.")
    categories = classes.filter(pl.col("segment") == SPECIAL_CAUSES)["class"]
    category = settings.rating.buildings_category
    if policies.files and len(categories) and category not in categories:
        cause = f"rating.buildings_category is {category}, which is not in classes"
        yield Problem(cause, "Correct it.", "settings")


@rule
def past_changes_name_rated_codes(
    class_level_history: pl.DataFrame,
    classes: pl.DataFrame,
    territories: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    class_loss_costs: pl.DataFrame,
    policies: RecordFiles,
) -> Iterator[Problem]:
    """With policies, a past change is for a class and territory that are still rated."""
    if not policies.files:
        return
    plans = rating_tables.rating_plans(classes, class_loss_costs, territories, present_loss_costs)
    history = rating_tables.with_present_classes(class_level_history, classes)
    history = history.join(plans, on="segment", how="semi")
    cause, fix = "no policy can have it", "Correct it, or remove the row."
    for key in ("class", "territory"):
        unknown = history.drop_nulls(key).join(plans, on=["segment", key], how="anti")
        keys = ClassLevelHistory.key_names()
        yield from faulty_rows("class_level_history", unknown, keys, key, cause, fix)


@rule
def hurricanes_name_territories(
    hurricanes: pl.DataFrame, present_loss_costs: pl.DataFrame
) -> Iterator[Problem]:
    """A hurricane's territory is one of Basic Group II's."""
    placed, known = hurricanes.drop_nulls("territory"), present_loss_costs.select("territory")
    yield from unknown_codes("hurricanes", placed, "present_loss_costs", known)


@rule
def deductible_factors_eliminate_losses(
    deductible_factors: pl.DataFrame, policies: RecordFiles, settings: PropertySettings
) -> Iterator[Problem]:
    """With policies, deductibles are in dollars, and a higher one leaves fewer losses."""
    base = settings.rating.base_deductible
    yield from impossible_deductibles(deductible_factors, policies, base, below_base=True)


@rule
def segments_have_rating_tables(
    policies: RecordFiles,
    classes: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PropertySettings,
) -> Iterator[Problem]:
    """Some segment of the policies can be rated, and so can each that the year weights name."""
    needs = _missing_tables(policies, classes, present_loss_costs, settings)
    for segment, tables in needs.items():
        if tables and (all(needs.values()) or segment in settings.experience.year_weights.segments):
            cause = f"the policies of {segment} need rows in {tables}"
            yield Problem(cause, "Add them, or remove those policies.", "policies", "segment")


@warning("policies")
def segment_cannot_be_rated(
    policies: RecordFiles,
    classes: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """A segment's policies are rejected, because it has no rows in the tables that rate it."""
    needs = _missing_tables(policies, classes, present_loss_costs, settings)
    rows = [need for need in needs.items() if need[1]]
    return pl.DataFrame(rows, ["segment", "missing_tables"], orient="row")


def _missing_tables(
    policies: RecordFiles,
    classes: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PropertySettings,
) -> dict[str, str]:
    """For each reviewed segment of the policies, the tables that it lacks, if any."""
    written = set(policies.profile_codes(["segment"])["segment"]) if policies.files else set()
    needs = {}
    for segment in SEGMENTS:
        if segment in written and settings.experience.year_weights.get(segment):
            if segment == GROUP_2:
                needs[segment] = "" if len(present_loss_costs) else "present_loss_costs"
            else:
                needs[segment] = "" if segment in classes["segment"] else "classes and class_codes"
    return needs

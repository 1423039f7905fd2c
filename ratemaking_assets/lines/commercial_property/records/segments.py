"""A segment's policies cannot be rated without the tables that define its classes."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import rule, warning
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, SEGMENTS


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

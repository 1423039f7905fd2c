"""First party benefits above the basic medical limit."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of, selected, setting
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.common.exhibits.development import (
    age_at_evaluation,
    development_factor,
)
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.personal_auto.exhibits.deductibles import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.trend import trend_to_future
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import (
    FirstPartyIndications,
    FirstPartyLayers,
)
from ratemaking_assets.settings.selections import Selection, Selections

ADDED_MEDICAL_FACTOR = Selection(
    name="added_medical_factor",
    description="Replaces the indicated ratio of added to basic medical loss costs.",
    selected="selected_factor",
    indicated="indicated_factor",
    low=1,
    high=10,
    step=0.025,
)
EXCESS_CHANGE = replace(
    FILED_CHANGE,
    name="excess_change",
    description="Replaces the indicated change in the benefits above added medical.",
    selected="excess_change",
    high=5,
)
TOTAL_LIMITS_CHANGE = replace(
    FILED_CHANGE,
    name="total_limits_change",
    description="Replaces the combined change of all layers in the summary; no loss cost uses it.",
    selected="total_limits_change",
    indicated="combined_change",
)


@exhibit(
    FirstPartyLayers,
    stage=STAGE,
    title="First party benefits by layer",
    printed_as="B3",
    headline=pl.col("projected_loss_cost").last(),
)
def first_party_layers(
    first_party_experience: Rows,
    development_factors: Rows,
    lae_factors: Rows,
    loss_trends: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The latest year's first party losses at each limit, developed, loaded and trended.

    Total limits have their own development and trend. The excess layer is total limits less added
    medical, on all policies.
    """
    if not settings.first_party_benefits:
        return rows_of(FirstPartyLayers.no_rows())
    rows = rows_of(first_party_experience, every(policies=[k.ALL], layer=[k.EXCESS]))
    capped = rows.where(pl.col("layer") != k.EXCESS, called="each limit")
    capped.label(segment=k.FIRST_PARTY, year=settings.review_date.year)
    capped.lae_factor = lae_factor(capped, lae_factors, settings)
    total_limits = rows.where(layer=k.TOTAL_LIMITS)
    total_limits.label(segment=k.FIRST_PARTY_TOTAL)
    capped.age = age_at_evaluation(settings)
    capped.to_ultimate = development_factor(capped, development_factors)
    trend_to_future(capped, loss_trends, settings, rounded)
    projected = rows.losses * rows.to_ultimate * rows.lae_factor * rows.trend_factor
    capped.projected_losses = rounded(projected, 0)

    excess, added_medical = rows.where(layer=k.EXCESS), rows.where(layer=k.ADDED_MEDICAL)
    excess.exposures = total_limits.exposures
    excess.projected_losses = total_limits.projected_losses - added_medical.projected_losses
    if excess.frame["projected_losses"].item() < 0:
        cause = "projected first party losses are lower at total limits than at added medical"
        fix = f"Select link ratios or a loss_trend for {k.FIRST_PARTY_TOTAL} nearer the basic ones."
        raise InputError(Problem(cause, fix, "selections"))
    rows.projected_loss_cost = rounded(rows.projected_losses / rows.exposures, 2)
    return rows


@exhibit(
    FirstPartyIndications,
    stage=STAGE,
    title="First party benefits indications",
    printed_as="B3",
    selects=[ADDED_MEDICAL_FACTOR, EXCESS_CHANGE, TOTAL_LIMITS_CHANGE],
    headline=pl.col("filed_change").last(),
)
def first_party_indications(
    first_party_layers: Rows,
    present_level: Rows,
    statewide_indications: Rows,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The added medical factor, the change in excess benefits, and the total limits change.

    The added medical factor is measured on the policies that have added medical. The other two
    layers use all policies.
    """
    if not settings.first_party_benefits:
        return rows_of(FirstPartyIndications.no_rows())
    layers = [k.ADDED_MEDICAL, k.EXCESS, k.TOTAL_LIMITS]
    rows = rows_of(every(layer=layers))
    added, excess, total = (rows.where(layer=layer) for layer in layers)
    rows.label(segment=k.FIRST_PARTY, policies=k.ALL)
    added.label(policies=k.ADDED_MEDICAL)
    rows.projected_loss_cost = first_party_layers.projected_loss_cost

    basic_cost = first_party_layers.where(layer=k.BASIC_MEDICAL).projected_loss_cost
    added.indicated_factor = rounded(rows.projected_loss_cost / basic_cost, 3)
    added.selected_factor = selected(ADDED_MEDICAL_FACTOR, selections)

    excess.present_provision = present_level.where(basis=k.EXCESS).provision
    aggregate = present_level.where(basis=k.TOTAL_LIMITS).aggregate_loss_costs
    total.present_provision = rounded(aggregate / first_party_layers.exposures, 2)
    rows.indicated_change = rounded.change(rows.projected_loss_cost / rows.present_provision)
    excess.excess_change = selected(EXCESS_CHANGE, selections)
    excess.filed_change = rows.excess_change

    basic = present_level.where(basis=k.BASIC_LIMITS).provision
    added.added_medical_provision = total.present_provision - basic - excess.present_provision
    _refuse_negative_provision(added.frame["added_medical_provision"].item())
    present_factor = setting(settings, "first_party_benefits.present_added_medical_factor")
    increment_change = (rows.selected_factor - 1) / (present_factor - 1)
    basic_change = 1 + statewide_indications.filed_change
    added.filed_provision = rows.added_medical_provision * increment_change * basic_change
    excess.filed_provision = rows.present_provision * (1 + rows.excess_change)
    total.filed_provision = basic * basic_change + added.filed_provision + excess.filed_provision
    total.combined_change = rounded.change(rows.filed_provision / rows.present_provision)
    total.total_limits_change = selected(TOTAL_LIMITS_CHANGE, selections)
    total.filed_change = rows.total_limits_change
    return rows


def _refuse_negative_provision(added_medical: float) -> None:
    if round(added_medical, 2) < 0:
        cause = (
            f"the total limits aggregate of {k.FIRST_PARTY} is {-added_medical:.2f} per car year "
            "less than its basic and excess provisions"
        )
        raise InputError(Problem(cause, "Correct one of the three.", "present_level"))

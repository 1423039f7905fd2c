"""First party benefits above the basic medical limit."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ratemaking_assets.graph import Input, exhibit, rule
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.common.exhibits.development import with_to_ultimate
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.exhibits.statewide import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.trend import with_trend_factor
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import (
    FirstPartyIndications,
    FirstPartyLayers,
)
from ratemaking_assets.schemas.personal_auto.inputs import AddedBenefits, FirstPartyExperience
from ratemaking_assets.settings.selections import Selection, Selections

FIRST_PARTY_EXPERIENCE = Input("first_party_experience", FirstPartyExperience, optional=True)
ADDED_BENEFITS = Input("added_benefits", AddedBenefits, optional=True)
LAYER = ["policies", "layer"]
LAYERS = [
    (k.ADDED_MEDICAL, k.BASIC_MEDICAL),
    (k.ADDED_MEDICAL, k.ADDED_MEDICAL),
    (k.ALL, k.ADDED_MEDICAL),
    (k.ALL, k.TOTAL_LIMITS),
]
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


@rule
def first_party_layers_nest(
    first_party_experience: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The four layers are there, and each has at least the losses and exposures of the last."""
    if not settings.first_party_benefits:
        return
    table = "first_party_experience"
    expected = pl.DataFrame(LAYERS, schema=LAYER, orient="row")
    because = "the settings have a first_party_benefits section"
    yield from missing_rows(table, first_party_experience, expected, because)
    layers = expected.join(first_party_experience, on=LAYER, maintain_order="left")
    for column in ("exposures", "losses"):
        short = layers.filter(pl.col(column).diff() < 0)
        cause, fix = (
            "it is below that of a layer within it",
            "Count each layer from the ground up.",
        )
        yield from faulty_rows(table, short, LAYER, column, cause, fix)
    other = layers.filter(pl.col("exposures").diff().over("policies") > 0)
    cause = "it differs from that of the same policies' other layer"
    yield from faulty_rows(table, other, LAYER, "exposures", cause, "Make them the same.")


@exhibit(
    FirstPartyLayers,
    stage=STAGE,
    title="First party benefits by layer",
    printed_as="B3",
    headline=pl.col("projected_loss_cost").last(),
)
def first_party_layers(
    first_party_experience: pl.DataFrame,
    development_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    loss_trends: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The latest year's first party losses up to each limit, at future costs.

    `projected_losses` = `losses` × `to_ultimate` × `lae_factor` × `trend_factor`, to the dollar.
    Total limits have their own development and trend. The excess layer is total limits less added
    medical, on all policies.
    `projected_loss_cost` = `projected_losses` / `exposures`, to the cent.
    """
    if not settings.first_party_benefits:
        return FirstPartyLayers.no_rows()
    is_total_limits, projected = pl.col("layer") == k.TOTAL_LIMITS, pl.col("projected_losses")
    factors = pl.col("to_ultimate") * pl.col("lae_factor") * pl.col("trend_factor")
    layers = (
        first_party_experience.with_columns(
            segment=pl.lit(k.FIRST_PARTY), year=pl.lit(settings.review_date.year, pl.Int64)
        )
        .pipe(with_lae_factor, lae_factors, settings)
        .with_columns(
            segment=pl.when(is_total_limits).then(pl.lit(k.FIRST_PARTY_TOTAL)).otherwise("segment")
        )
        .pipe(with_to_ultimate, development_factors, settings)
        .pipe(with_trend_factor, loss_trends, settings, rounding)
        .with_columns(projected_losses=rounding(pl.col("losses") * factors, 0))
    )
    added_medical = projected.filter(pl.col("layer") == k.ADDED_MEDICAL)
    excess = layers.filter(policies=k.ALL).select(
        pl.col("policies", "exposures").first(),
        layer=pl.lit(k.EXCESS),
        projected_losses=projected.filter(is_total_limits) - added_medical,
    )
    if excess["projected_losses"].item() < 0:
        cause = "first party losses at total limits project to less than those at added medical"
        fix = f"Select link ratios or a loss_trend for {k.FIRST_PARTY_TOTAL} nearer the basic ones."
        raise InputError(Problem(cause, fix, "selections"))
    return pl.concat([layers, excess], how="diagonal").with_columns(
        projected_loss_cost=rounding(projected / pl.col("exposures"), 2)
    )


@exhibit(
    FirstPartyIndications,
    stage=STAGE,
    title="First party benefits indications",
    printed_as="B3",
    selects=[ADDED_MEDICAL_FACTOR, EXCESS_CHANGE, TOTAL_LIMITS_CHANGE],
    headline=pl.col("filed_change").last(),
)
def first_party_indications(
    first_party_layers: pl.DataFrame,
    present_level: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The factor for added medical, the change in the benefits above it, and the effect of all.

    `indicated_factor` = added / basic medical costs on the policies that have both, to 3 places.
    `indicated_change` = `projected_loss_cost` / `present_provision` − 1, to 3 places.
    The added medical provision is that of total limits less the basic and excess ones. It moves by
    (`selected_factor` − 1) / (the present factor − 1).
    `combined_change` = ((the basic + that provision) × (1 + the basic change) + the excess
    provision × (1 + `excess_change`)) / the total limits provision − 1, to 3 places.
    """
    if not settings.first_party_benefits:
        return FirstPartyIndications.no_rows()

    def layer(policies: str, name: str) -> pl.DataFrame:
        rows = first_party_layers.filter(policies=policies, layer=name)
        return rows.with_columns(segment=pl.lit(k.FIRST_PARTY))

    def present(basis: str, column: str) -> float:
        return float(present_level.filter(segment=k.FIRST_PARTY, basis=basis)[column].item())

    cost = pl.col("projected_loss_cost")
    indicated = rounding.change(cost / pl.col("present_provision"))
    basic_cost = layer(k.ADDED_MEDICAL, k.BASIC_MEDICAL)["projected_loss_cost"]
    added = (
        layer(k.ADDED_MEDICAL, k.ADDED_MEDICAL)
        .with_columns(indicated_factor=rounding(cost / basic_cost, 3))
        .pipe(selections.apply, ADDED_MEDICAL_FACTOR)
    )
    excess = (
        layer(k.ALL, k.EXCESS)
        .with_columns(present_provision=present(k.EXCESS, "provision"))
        .with_columns(indicated_change=indicated)
        .pipe(selections.apply, EXCESS_CHANGE)
    )
    whole = layer(k.ALL, k.TOTAL_LIMITS)
    aggregate = present(k.TOTAL_LIMITS, "aggregate_loss_costs")
    total = rounding.number(aggregate / whole["exposures"].item(), 2)
    basic, above = present(k.BASIC_LIMITS, "provision"), present(k.EXCESS, "provision")
    if round(total - basic - above, 2) < 0:
        cause = (
            f"the total limits aggregate of {k.FIRST_PARTY} is {total:.2f} a car year, "
            f"less than its basic and excess provisions of {basic + above:.2f}"
        )
        raise InputError(Problem(cause, "Correct one of the three.", "present_level"))
    present_factor = settings.first_party_benefits.present_added_medical_factor
    added_move = (added["selected_factor"].item() - 1) / (present_factor - 1)
    basic_change = statewide_indications.filter(segment=k.FIRST_PARTY)["filed_change"].item()
    filed = (basic + (total - basic - above) * added_move) * (1 + basic_change) + above * (
        1 + excess["excess_change"].item()
    )
    whole = (
        whole.with_columns(present_provision=total)
        .with_columns(
            indicated_change=indicated, combined_change=rounding.change(pl.lit(filed / total))
        )
        .pipe(selections.apply, TOTAL_LIMITS_CHANGE)
    )
    return pl.concat([added, excess, whole], how="diagonal").with_columns(
        filed_change=pl.coalesce("excess_change", "total_limits_change")
    )

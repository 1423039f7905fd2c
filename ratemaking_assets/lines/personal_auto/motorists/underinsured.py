"""The underinsured motorists pricing model: a bodily injury layer above the at-fault limit."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, opaque, rows_of, sum_of, weighted_mean
from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, stacked_limits
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.motorists.limits import at_limit
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.limits import as_split, limit_factors, sum_of_limits
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import motorists as schemas

CELL = ["tier", "limit"]
IS_GIVEN = pl.col("implied_layer_factor").is_not_null()


@exhibit(
    schemas.UnderinsuredBases,
    stage=STAGE,
    title="Average bodily injury loss cost by tier",
    printed_as="D3",
    headline=pl.col("base_loss_cost").first(),
)
def underinsured_bases(
    base_loss_costs: Rows,
    territory_experience: Rows,
    territories: Rows,
    tiers: Rows,
    rounded: Rounded,
) -> Rows:
    """The filed full tort bodily injury loss cost that the underinsured model starts from."""
    injury = rows_of(base_loss_costs.where(segment=k.BODILY_INJURY))
    injury.tier = territories.tier
    injury.exposures = territory_experience.exposures
    rows = rows_of(tiers)
    in_tier = injury.at(tier=rows.tier).where(called="bodily injury, in the tier")
    rows.average_loss_cost = weighted_mean(in_tier.filed_loss_cost, in_tier.exposures)
    rows.class_factor = tiers.class_factor.or_else(tiers.implied_class_factor)
    rows.base_loss_cost = rounded(rows.average_loss_cost * rows.class_factor, 2)
    return rows


@exhibit(
    schemas.UnderinsuredLayers,
    stage=STAGE,
    title="Underinsured motorists loss costs by layer",
    printed_as="D3",
    headline=pl.col("layer_loss_cost").mean(),
)
def underinsured_layers(
    underinsured_bases: Rows,
    increased_limits: Rows,
    underinsured_layer_factors: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The cost of each modeled limit as a layer above each limit that at-fault drivers carry."""
    injury = increased_limits.where(segment=k.BODILY_INJURY)
    at_fault = injury.frame.drop_nulls("claim_share").select(at_fault_limit=as_split(LIMIT))
    modeled = _cells(underinsured_bases, underinsured_layer_factors, settings).filter(~IS_GIVEN)
    rows = rows_of(modeled.select(CELL).join(at_fault, how="cross"))
    rows.label(combined_limit=sum_of_limits(LIMIT, pl.col("at_fault_limit")))
    rows.claim_share = at_limit(injury, "at_fault_limit").claim_share
    rows.bodily_injury_factor = at_limit(injury, "at_fault_limit").filed_factor
    _uninsured_factors(rows, increased_limits.where(segment=k.UNINSURED))

    rows.layer_factor = rounded((rows.combined_factor / rows.at_fault_factor).at_least(1), 3)
    at_fault_cost = underinsured_bases.base_loss_cost * rows.bodily_injury_factor
    rows.combined_loss_cost = rounded(at_fault_cost * rows.layer_factor, 2)
    rows.at_fault_loss_cost = rounded(at_fault_cost, 2)
    rows.layer_loss_cost = rounded(rows.combined_loss_cost - rows.at_fault_loss_cost, 2)
    return rows


@warning("underinsured_layers")
def interpolated_limit_factor(underinsured_layers: pl.DataFrame) -> pl.DataFrame:
    """An underinsured limit is priced with factors interpolated in the log of the limit."""
    return (
        underinsured_layers.filter("interpolated")
        .unique(["limit", "at_fault_limit"], maintain_order=True)
        .group_by("limit", maintain_order=True)
        .agg(
            pl.col("claim_share").sum().round(6),
            combined_limits=pl.col("combined_limit").str.join(" "),
        )
    )


@exhibit(
    schemas.UnderinsuredModel,
    stage=STAGE,
    title="Modeled underinsured motorists loss costs",
    printed_as="D3, D4B",
    headline=pl.col("loss_cost").first(),
)
def underinsured_model(
    underinsured_bases: Rows,
    underinsured_layers: Rows,
    underinsured_layer_factors: Rows,
    tiers: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The average loss cost per car at each limit that is priced, alone or stacked."""
    layers, factors = underinsured_layers, underinsured_layer_factors
    interpolated = layers.frame.group_by(CELL).agg(pl.col("interpolated").any())
    cells = _cells(underinsured_bases, factors.frame, settings).join(interpolated, CELL, "left")
    sources = {True: "interpolated", False: "modeled"}
    rows = rows_of(cells.select(*CELL, "interpolated"), keys=CELL)
    rows.label(source=pl.col("interpolated").replace_strict(sources, default="implied"))

    rows.layer_loss_cost = rounded(weighted_mean(layers.layer_loss_cost, layers.claim_share), 2)
    factor = at_limit(factors, "limit", "tier").implied_layer_factor
    implied = rows.where(source="implied", called="an implied limit")
    implied.layer_loss_cost = rounded(underinsured_bases.base_loss_cost * factor, 2)
    rows.insured_share = tiers.insured_share
    rows.loss_cost = rounded(rows.layer_loss_cost * rows.insured_share, 2)
    return rows


def _cells(
    bases: Rows, layer_factors: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Each tier and split limit that is priced, with its `implied_layer_factor` if it has one."""
    limits = stacked_limits(settings)["stacked_limit"].unique()
    implied = layer_factors.with_columns(limit=as_split(LIMIT))
    return every(tier=bases.frame["tier"], limit=limits).join(implied, on=CELL, how="left")


def _uninsured_factors(rows: Rows, uninsured: Rows) -> None:
    """Gives each layer its `at_fault_factor` and `combined_factor`, interpolated if need be."""
    wanted = pl.concat([rows.frame["at_fault_limit"], rows.frame["combined_limit"]])
    factors = limit_factors(wanted, uninsured.frame.select(LIMIT, factor="filed_factor"))
    estimates = factors.filter("interpolated")
    is_estimated = {}
    for part in ("at_fault", "combined"):
        limit, factor = f"{part}_limit", f"{part}_factor"
        rows[factor] = at_limit(uninsured, limit).filed_factor
        is_estimated[part] = pl.col(limit).is_in(estimates["limit"].implode())
        rows.where(is_estimated[part], called="a limit without a factor")[factor] = opaque(
            estimates.select(LIMIT.alias(limit), "factor"),
            "interpolated in the log of the limit",
            sum_of(uninsured.filed_factor, over="limit"),
        )
    rows.label(interpolated=pl.any_horizontal(is_estimated.values()))

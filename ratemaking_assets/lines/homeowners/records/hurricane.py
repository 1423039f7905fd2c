"""A catastrophe model's damage ratios, weighted over coverages and dwelling types."""

from collections.abc import Iterator, Mapping

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows, unknown_codes
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.homeowners import records as schemas

DAMAGE_RATIOS = Input("damage_ratios", schemas.DamageRatios, Driver.EXCESS, optional=True)
TERRITORY_COVERAGE_WEIGHTS = Input(
    "territory_coverage_weights", schemas.TerritoryCoverageWeights, Driver.EXCESS, optional=True
)
PLACE, TERRITORY = ["zip_code", "construction"], ["segment", "territory"]


@rule
def damage_ratios_are_weighted(
    damage_ratios: pl.DataFrame,
    territory_coverage_weights: pl.DataFrame,
    territories: pl.DataFrame,
    settings: HomeownersSettings,
) -> Iterator[Problem]:
    """Each segment weights its coverages and any dwelling types, and each place has those."""
    if damage_ratios.is_empty():
        return
    options, table = settings.hurricane, "damage_ratios"
    is_by_type = damage_ratios["dwelling_type"].count() > 0
    needed = {"coverage_weights": options.coverage_weights}
    needed |= {"dwelling_weights": options.dwelling_weights} if is_by_type else {}
    for name, by_segment in needed.items():
        for segment in sorted(set(territories["segment"]) - set(by_segment)):
            cause = f"hurricane.{name} has no weights for {segment}"
            yield Problem(cause, "Add them: damage_ratios is supplied.", "settings")
    if is_by_type or options.dwelling_weights:
        blank = damage_ratios.filter(pl.col("dwelling_type").is_null()).head(1)
        cause = "it is needed on every row where dwelling types are weighted"
        yield from faulty_rows(
            table, blank, [*PLACE, "coverage"], "dwelling_type", cause, "Add it."
        )
    weights = _weights(territory_coverage_weights, settings)
    parts = weights.select("dwelling_type", "coverage").unique(maintain_order=True)
    expected = damage_ratios.select(PLACE).join(parts, how="cross")
    yield from missing_rows(table, damage_ratios, expected, "it is in hurricane.coverage_weights")
    own, name = territory_coverage_weights, "territory_coverage_weights"
    yield from unknown_codes(name, own, "territories", territories.select(TERRITORY))


def combined_damage_ratios(
    damage_ratios: pl.DataFrame, territory_weights: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """Losses per dollar of the amount of insurance, by segment and place.

    A territory with weights of its own has its own rows. Those with a blank one serve the rest.
    """
    weights = _weights(territory_weights, settings)
    return (
        damage_ratios.join(weights, on=["dwelling_type", "coverage"], nulls_equal=True)
        .sort("dwelling_type", "coverage")
        .group_by(*TERRITORY, *PLACE)
        .agg(pl.col("damage_ratio").dot("weight"))
    )


def _weights(territory_weights: pl.DataFrame, settings: HomeownersSettings) -> pl.DataFrame:
    statewide = _as_frame(settings.hurricane.coverage_weights, "coverage")
    inherited = territory_weights.select(TERRITORY).unique().join(statewide, on="segment")
    coverages = pl.concat([territory_weights, inherited, statewide], how="diagonal").unique(
        [*TERRITORY, "coverage"], keep="first", maintain_order=True
    )
    types = _as_frame(settings.hurricane.dwelling_weights, "dwelling_type")
    return coverages.join(types, on="segment", how="left", maintain_order="left").with_columns(
        pl.col("weight") * pl.col("weight_right").fill_null(1)
    )


def _as_frame(weights: Mapping[str, Mapping[str, float]], key: str) -> pl.DataFrame:
    rows = [(segment, *part) for segment, parts in weights.items() for part in parts.items()]
    schema = {"segment": pl.String, key: pl.String, "weight": pl.Float64}
    return pl.DataFrame(rows, schema=schema, orient="row")

"""The limits on package factors: an analysis is run again until no new package is outside them."""

from collections.abc import Callable
from functools import partial

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.analyses import (
    IS_POLICY_TYPE,
    one_way_analysis,
    simultaneous_analysis,
)
from ratemaking_assets.lines.commercial_property.exhibits.cells import PACKAGE, STAGE, rating_cells
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import PackageCaps
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2


@exhibit(
    PackageCaps,
    stage=STAGE,
    title="Capped package factors",
    printed_as="Tables 8, 9, 12",
    headline=pl.len(),
)
def package_caps(
    cell_experience: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    classes: pl.DataFrame,
    package_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The packages whose indicated factor is outside `relativities.package_factor_limits`.

    `uncapped_factor` = `present_factor` × the package's relativity / monoline's, to 3 places.
    `scale` = `limit` / `present_factor`. The package's loss costs are multiplied by it and added,
    with its losses, to the monoline cell of the same territory and class. The analysis is then
    run again, until no other package is outside the limits.
    """
    run = partial(policy_type_run, classes=classes, settings=settings, rounding=rounding)
    return pl.concat(
        settled_caps(partial(run, cells, cell_credibility), package_factors, settings, rounding)
        for cells in rating_cells(cell_experience).partition_by("segment")
    )


def policy_type_run(
    cells: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    caps: pl.DataFrame,
    classes: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The `relativity` of each policy type of one segment, under those caps."""
    if cells["segment"][0] == GROUP_2:
        return one_way_analysis(cells, caps, settings, rounding).select(
            "policy_type", segment=pl.lit(GROUP_2), relativity="normalized_relativity"
        )
    levels = simultaneous_analysis(cells, caps, cell_credibility, classes, settings, rounding)
    return levels.filter(IS_POLICY_TYPE).select(
        "segment", policy_type="level", relativity="balanced_relativity"
    )


def settled_caps(
    run: Callable[[pl.DataFrame], pl.DataFrame],
    package_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The caps under which `run` puts no further package outside the limits."""
    caps = PackageCaps.no_rows()
    factor, limit = pl.col("uncapped_factor"), pl.col("limit")
    while True:
        outside = (
            with_indicated_factor(run(caps), package_factors, settings, rounding)
            .rename({"indicated_factor": "uncapped_factor"})
            .with_columns(limit=factor.clip(*settings.relativities.package_factor_limits))
            .filter(factor != limit)
            .with_columns(run=caps["run"].n_unique() + 1, scale=limit / pl.col("present_factor"))
        )
        if outside.is_empty():
            return caps
        caps = pl.concat([caps, outside.select(caps.columns)], how="vertical_relaxed")


def with_indicated_factor(
    types: pl.DataFrame,
    package_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The packages among the policy types, each with the factor that its `relativity` gives."""
    relativity, monoline = pl.col("relativity"), pl.col("monoline_relativity")
    return (
        types.with_columns(
            monoline_relativity=relativity.filter(settings.is_monoline).first().over("segment")
        )
        .filter(~settings.is_monoline)
        .join(package_factors.rename({"factor": "present_factor"}), on=PACKAGE)
        .with_columns(
            indicated_factor=rounding(pl.col("present_factor") * relativity / monoline, 3)
        )
    )

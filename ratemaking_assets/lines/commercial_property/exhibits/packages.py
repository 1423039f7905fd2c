"""What the review means for package policies."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.caps import with_indicated_factor
from ratemaking_assets.lines.commercial_property.exhibits.cells import PACKAGE
from ratemaking_assets.lines.commercial_property.exhibits.loss_costs import (
    PLACE,
    STAGE,
    mean_or_plain,
    policy_types,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import PackageIndications


@exhibit(
    PackageIndications,
    stage=STAGE,
    printed_as="Tables 4, 12",
    headline=pl.col("indicated_factor").mean(),
)
def package_indications(
    package_factors: pl.DataFrame,
    package_caps: pl.DataFrame,
    relativities: pl.DataFrame,
    policy_type_relativities: pl.DataFrame,
    class_changes: pl.DataFrame,
    monoline_changes: pl.DataFrame,
    cell_experience: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The indicated package factors, which are not filed with this review.

    `indicated_factor` = `present_factor` × `relativity` / `monoline_relativity`, to 3 places, or
    the limit that it is capped at.
    `monoline_change` = the mean change of the package's cells on their latest loss costs, to 3
    places. Basic Group II takes the statewide change, as its mix of symbols is not known.
    """
    changes = (
        cell_experience.join(class_changes.select(*PLACE, "factor"), on=PLACE, nulls_equal=True)
        .group_by(PACKAGE)
        .agg(monoline_change=rounding(mean_or_plain("factor") - 1, 3))
    )
    return (
        policy_types(relativities, policy_type_relativities)
        .pipe(with_indicated_factor, package_factors, settings, rounding)
        .join(package_caps.select(*PACKAGE, "limit"), on=PACKAGE, how="left")
        .join(changes, on=PACKAGE, how="left")
        .join(monoline_changes.select("segment", "filed_change"), on="segment")
        .with_columns(
            capped=pl.col("limit").is_not_null(),
            indicated_factor=pl.coalesce("limit", "indicated_factor"),
            monoline_change=pl.coalesce("monoline_change", "filed_change"),
        )
    )

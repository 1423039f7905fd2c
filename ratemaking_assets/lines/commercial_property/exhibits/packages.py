"""The indicated package modification factors."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    mean_of,
    sum_of,
    weighted_mean,
    when,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.caps import (
    indicated_factor,
    package_rows,
)
from ratemaking_assets.lines.commercial_property.exhibits.cells import PACKAGE
from ratemaking_assets.lines.commercial_property.exhibits.changes import (
    STAGE,
    with_and_without_weight,
)
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.schemas.commercial_property.exhibits import loss_costs as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2


@exhibit(
    schemas.PackageIndications,
    stage=STAGE,
    printed_as="Tables 4, 12",
    headline=pl.col("indicated_factor").mean(),
)
def package_indications(
    package_factors: Rows,
    package_caps: Rows,
    relativities: Rows,
    group_2_relativities: Rows,
    class_changes: Rows,
    monoline_changes: Rows,
    cell_experience: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The indicated package modification factors, which are not filed with this review.

    Basic Group II shows the statewide monoline change, as a package's mix of symbols is not known.
    """
    cells = cell_experience
    rows = package_rows(cells, relativities, group_2_relativities, package_factors, settings)
    capped = {"".join(package) for package in package_caps.distinct(*PACKAGE).rows()}
    rows.label(capped=pl.concat_str(PACKAGE).is_in(capped))
    rows.indicated_factor = indicated_factor(rows, rounded)
    rows.where(pl.col("capped"), called="capped packages").indicated_factor = package_caps.limit
    rows.latest_loss_costs = sum_of(cells.latest_loss_costs)
    weighted, unweighted = with_and_without_weight(rows.where(~IN_GROUP_2))
    average = weighted_mean(class_changes.factor, cells.latest_loss_costs)
    weighted.monoline_change = rounded(average - 1, 3)
    of_cells = when(cells.latest_loss_costs == 0, class_changes.factor)
    unweighted.monoline_change = rounded(mean_of(of_cells) - 1, 3)
    rows.where(segment=GROUP_2).monoline_change = monoline_changes.filed_change
    return rows

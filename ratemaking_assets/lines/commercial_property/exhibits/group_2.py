"""Basic Group II: relativities by policy type, and the loss costs that they indicate."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    rows_of,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import ratio_or_zero
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.cells import LATEST, STAGE
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.commercial_property.exhibits import group_2 as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, MULTILINE, MULTILINE_AVERAGE
from ratemaking_assets.schemas.fields import TOTAL

LOSS_COST = ["territory", "coverage", "symbol"]
PACKAGE_TOTALS = [MULTILINE, MULTILINE_AVERAGE]


@exhibit(
    schemas.Group2Relativities,
    stage=STAGE,
    title="Basic Group II policy type relativities",
    printed_as="Table 12",
    headline=pl.col("normalized_relativity").first(),
)
def group_2_relativities(
    capped_cells: Rows, package_caps: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """Each policy type's indicated change relative to that of Basic Group II.

    Multiline is all packages as one risk, and multiline average is the average of the packages.
    """
    return policy_type_levels(capped_cells, package_caps, settings, rounded)


@exhibit(
    schemas.IndicatedLossCosts,
    stage=STAGE,
    title="Indicated Basic Group II loss costs",
    printed_as="Table 35",
    headline=pl.col("indicated_change").last(),
)
def indicated_loss_costs(
    present_loss_costs: Rows,
    record_experience: Rows,
    hurricane_loss_costs: Rows,
    statewide_indications: Rows,
    group_2_relativities: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """Loss costs per $100: the non-hurricane part from experience, plus modeled hurricanes."""
    if not (rows := rows_of(present_loss_costs)):
        return rows
    _fill_weights(rows, record_experience)
    level = statewide_indications.where(segment=GROUP_2).credibility_weighted_ratio
    monoline = group_2_relativities.where(
        policy_type=settings.relativities.monoline_policy_type, called="monoline"
    )
    rows.present_non_hurricane_loss_cost = present_loss_costs.non_hurricane_loss_cost
    rows.non_hurricane_factor = rounded(level * monoline.normalized_relativity, 3)
    rows.non_hurricane_loss_cost = rounded(
        rows.present_non_hurricane_loss_cost * rows.non_hurricane_factor, 3
    )
    by_zip_code = rows.where(pl.col("modeled_hurricane_loss_cost").is_null())
    by_zip_code.modeled_hurricane_loss_cost = hurricane_loss_costs.loss_cost
    rows.indicated_loss_cost = rounded(
        rows.non_hurricane_loss_cost + rows.modeled_hurricane_loss_cost, 3
    )
    rows.indicated_change = rounded.change(rows.indicated_loss_cost / rows.present_loss_cost)
    rows.add_total(*LOSS_COST)
    rows.total.latest_loss_costs = sum_of(rows.latest_loss_costs)
    average = weighted_mean(rows.indicated_change, rows.latest_loss_costs)
    rows.total.indicated_change = rounded(average, 3)
    return rows


@exhibit(
    schemas.PolicyTypeRelativities,
    stage=STAGE,
    title="Basic Group II changes by policy type",
    printed_as="Table 12",
    headline=pl.col("normalized_relativity").first(),
)
def policy_type_relativities(
    group_2_relativities: Rows,
    indicated_loss_costs: Rows,
    cell_experience: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The indicated change for each policy type, including modeled hurricanes."""
    if not (rows := rows_of(group_2_relativities.all)):
        return rows
    rows.latest_loss_costs = cell_experience.where(segment=GROUP_2).latest_loss_costs
    monoline = rows.where(policy_type=settings.relativities.monoline_policy_type, called="monoline")
    level = 1 + indicated_loss_costs.total.indicated_change
    rows.indicated_change = rounded.change(
        level * rows.normalized_relativity / monoline.normalized_relativity
    )
    packages = rows.where(~settings.is_monoline, called="packages")
    if MULTILINE not in rows.all.frame["policy_type"] and packages.frame[LATEST].sum():
        for name in PACKAGE_TOTALS:  # every package is capped
            rows.add_total("policy_type", name=name)
    for names, parts in ((PACKAGE_TOTALS, packages), ([TOTAL], _sides(rows, settings))):
        total = rows.where(policy_type=names)
        total.latest_loss_costs = sum_of(parts.latest_loss_costs)
        average = weighted_mean(parts.indicated_change, parts.latest_loss_costs)
        total.indicated_change = rounded(average, 3)
    return rows


def policy_type_levels(
    cells: Rows, caps: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    cells, caps = cells.where(segment=GROUP_2), caps.where(segment=GROUP_2)
    if not cells:
        return rows_of(schemas.Group2Relativities.no_rows())
    rows = rows_of(cells.distinct("policy_type"), caps.distinct("policy_type"))
    is_capped = pl.col("policy_type").is_in(set(caps.frame["policy_type"]))
    uncapped, capped = rows.where(~is_capped), rows.where(is_capped, called="capped packages")
    uncapped.weight = cells.latest_loss_costs
    uncapped.carry(cells, "period_loss_costs", "experience_ratio")
    capped.weight = 0.0
    packages = uncapped.where(~settings.is_monoline, called="packages")
    has_packages = bool(packages.frame["weight"].sum())
    for name in [*PACKAGE_TOTALS, TOTAL] if has_packages else [TOTAL]:
        rows.add_total("policy_type", name=name)
    total, all_packages = rows.where(policy_type=TOTAL), rows.where(policy_type=PACKAGE_TOTALS)
    multiline, package_average = (rows.where(policy_type=name) for name in PACKAGE_TOTALS)
    monoline = rows.where(policy_type=settings.relativities.monoline_policy_type, called="monoline")
    sides = _sides(rows, settings)

    def average(of: Rows, column: str, places: int) -> Formula:
        return rounded(weighted_mean(of[column], of.weight), places)

    for column in ("weight", "period_loss_costs"):
        all_packages[column], total[column] = sum_of(packages[column]), sum_of(rows[column])
    all_packages.experience_ratio = average(packages, "experience_ratio", 3)
    total.experience_ratio = average(sides, "experience_ratio", 3)
    if total.frame["experience_ratio"][0] <= 0:
        cause = f"{GROUP_2} has no losses to set relativities by"
        raise InputError(Problem(cause, "Correct its experience_ratio.", "cell_experience"))
    fitted = rows.where(~is_capped).all
    fitted.formula_relativity = rounded(rows.experience_ratio / total.experience_ratio, 3)
    risks = fitted.where(~pl.col("policy_type").is_in([MULTILINE_AVERAGE, TOTAL]))
    k = setting(settings, "relativities.credibility_k", GROUP_2, "policy_type")
    volume = rows.period_loss_costs
    risks.credibility = rounded(ratio_or_zero(volume, volume + k), 3)
    risks.weighted_relativity = rounded(
        rows.credibility * rows.formula_relativity + 1 - rows.credibility, 3
    )
    package_average.weighted_relativity = average(packages, "weighted_relativity", 3)
    risks.balanced_relativity = rows.weighted_relativity
    if has_packages:
        to_multiline = multiline.weighted_relativity / package_average.weighted_relativity
        for scaled in (packages, package_average):
            scaled.balanced_relativity = rounded(rows.weighted_relativity * to_multiline, 3)
    total.balanced_relativity = average(sides, "balanced_relativity", 4)
    uncapped.normalized_relativity = rounded(
        rows.balanced_relativity / total.balanced_relativity, 4
    )
    all_packages.normalized_relativity = average(packages, "normalized_relativity", 4)
    total.normalized_relativity = average(sides, "normalized_relativity", 4)
    capped.balanced_relativity = rounded(monoline.balanced_relativity * caps.scale, 3)
    capped.normalized_relativity = rounded(monoline.normalized_relativity * caps.scale, 4)
    return rows


def _sides(rows: Rows, settings: PropertySettings) -> Rows:
    names = [settings.relativities.monoline_policy_type, MULTILINE]
    return rows.where(policy_type=names, called="monoline and multiline")


def _fill_weights(rows: Rows, record_experience: Rows) -> None:
    """The weights come from the records if all are blank."""
    latest = record_experience.where(segment=GROUP_2).where(
        pl.col("year") == pl.col("year").max(), called="latest year"
    )
    if latest and rows.frame[LATEST].is_null().all():
        rows.latest_loss_costs = sum_of(latest.at(**{"class": rows.symbol}).loss_costs)
    unweighted = rows.frame.filter(pl.col(LATEST).is_null() | pl.col(LATEST).eq_missing(0).all())
    cause, fix = "the average change needs it as a weight", "Fill it in."
    if found := list(faulty_rows("present_loss_costs", unweighted, LOSS_COST, LATEST, cause, fix)):
        raise InputError(*found)

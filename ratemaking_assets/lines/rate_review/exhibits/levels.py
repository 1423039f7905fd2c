"""Premium at current rates, and losses at future benefit levels."""

from collections.abc import Iterator, Sequence

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    opaque,
    product_of,
    rows_of,
    setting,
    sum_of,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    PART,
    YEAR,
    among,
    refuse,
    times,
    unknown_components,
)
from ratemaking_assets.lines.rate_review.methods.levels import Year
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.rate_review import premium as schemas

STAGE, BENEFITS = "premium", "benefits"
IN_FORCE = pl.col("in_force").fill_null(False)
ON_POLICIES = pl.col("new_policies_only").fill_null(False)


def on_level_method(experience: pl.DataFrame, settings: RateReviewSettings) -> pl.Expr:
    """The method of each row's `segment`."""
    if settings.premium.on_level:
        return pl.lit(settings.premium.on_level)
    supplied = experience.drop_nulls("on_level_factor")["segment"].implode()
    is_supplied = pl.col("segment").is_in(supplied)
    return pl.when(is_supplied).then(pl.lit("supplied")).otherwise(pl.lit("parallelogram"))


@exhibit(schemas.RateLevels, stage=STAGE, headline=pl.col("level").last())
def rate_levels(
    experience: Rows, rate_changes: Rows, settings: RateReviewSettings, rounded: Rounded
) -> Rows:
    """The parallelogram method: the part of each year that was earned at each rate level."""
    years = experience.frame.drop_nulls("earned_premium").filter(
        on_level_method(experience.frame, settings) == "parallelogram"
    )
    renewing = rate_changes.where(~IN_FORCE)
    in_force = rate_changes.where(IN_FORCE, called="in force")
    return _levels(years.select(YEAR), ["segment"], renewing, in_force, settings, rounded)


@exhibit(
    schemas.OnLevelPremiums,
    stage=STAGE,
    title="Premium at current rates",
    headline=pl.col("on_level_premium").last(),
)
def on_level_premiums(
    experience: Rows,
    rate_changes: Rows,
    rate_levels: Rows,
    rerated_premiums: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """Each year's earned premium, as if it had been charged at the current rates."""
    rows = rows_of(experience.frame.drop_nulls("earned_premium").select(YEAR))
    rows.label(method=on_level_method(experience.frame, settings))
    rows.earned_premium = experience.earned_premium
    rows.on_level_factor = 1.0
    if len(changed := among(rows, rate_levels)):
        changed.average_level = rounded(sum_of(rate_levels.share * rate_levels.level), 4)
        changed.current_level = rounded(product_of(1 + rate_changes.change), 4)
        changed.on_level_factor = rounded(rows.current_level / rows.average_level, 4)
    if len(supplied := rows.where(method="supplied")):
        supplied.on_level_factor = experience.on_level_factor
    rows.loss_cost_multiplier = setting(settings, "premium.loss_cost_multiplier", default=None)
    if settings.premium.on_level == "rerating":
        because = 'premium.on_level is "rerating", which needs policies and their base_rates'
        refuse(
            missing_rows("rerated_premiums", rerated_premiums.frame, rows.distinct(*YEAR), because)
        )
        rows.on_level_premium = rounded(rerated_premiums.on_level_premium, 0)
        charged = times(rows.earned_premium, rows, "loss_cost_multiplier")
        rows.on_level_factor = rounded(rows.on_level_premium / charged, 4)
        return rows
    premium = times(rows.earned_premium, rows, "on_level_factor", "loss_cost_multiplier")
    rows.on_level_premium = rounded(premium, 0)
    return rows


@exhibit(
    schemas.BenefitEffects,
    stage=BENEFITS,
    title="Effects of benefit and law changes",
    headline=pl.col("change").last(),
)
def benefit_effects(benefit_changes: Rows, chain_ladder: Rows, rounded: Rounded) -> Rows:
    """Each day's changes combined. Those to parts of the losses add, and the others compound."""
    refuse(unknown_components("benefit_changes", benefit_changes, chain_ladder))
    target = pl.when(ON_POLICIES).then(pl.lit("policies")).otherwise(pl.lit("accidents"))
    days = benefit_changes.frame.select(*PART, "effective_date", applies_to=target)
    rows = rows_of(days.unique(maintain_order=True))
    for applies_to in days["applies_to"].unique().sort():
        own = benefit_changes.where(target == applies_to)
        whole = own.where(pl.col("share").is_null(), called="without a share")
        effect = product_of(1 + whole.change) * (1 + sum_of(own.share * own.change))
        rows.where(applies_to=applies_to).change = rounded(effect - 1, 4)
    return rows


@exhibit(schemas.BenefitLevels, stage=BENEFITS, headline=pl.col("level").last())
def benefit_levels(
    experience: Rows, benefit_effects: Rows, settings: RateReviewSettings, rounded: Rounded
) -> Rows:
    """The part of each year's accidents that fell under each level of benefits."""
    years = benefit_effects.distinct(*PART).join(
        experience.distinct(*YEAR), "segment", maintain_order="left_right"
    )
    on_policies = benefit_effects.where(applies_to="policies")
    on_accidents = benefit_effects.where(applies_to="accidents")
    return _levels(years, PART, on_policies, on_accidents, settings, rounded)


@exhibit(
    schemas.BenefitFactors,
    stage=BENEFITS,
    title="Benefit level factors",
    headline=pl.col("benefit_factor").last(),
)
def benefit_factors(benefit_levels: Rows, benefit_effects: Rows, rounded: Rounded) -> Rows:
    """The factors that bring each year's losses to the level after all listed changes."""
    rows = rows_of(benefit_levels.distinct(*PART, "year"))
    if len(rows):
        rows.average_level = rounded(sum_of(benefit_levels.share * benefit_levels.level), 4)
        rows.future_level = rounded(product_of(1 + benefit_effects.change), 4)
        rows.benefit_factor = rounded(rows.future_level / rows.average_level, 4)
    return rows


def _levels(
    years: pl.DataFrame,
    by: Sequence[str],
    on_writing: Rows,
    on_earning: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """A row for each group of a year's exposure that has had the same changes."""
    keys = [*by, "year", "group"]
    schema = {
        **years.select(keys[:-1]).schema,
        "group": pl.Int64(),
        "written_from": pl.Date(),
        "earned_from": pl.Date(),
        "share": pl.Float64(),
    }
    found = _groups(years, by, on_writing.frame, on_earning.frame, settings)
    groups = pl.DataFrame(list(found), schema, orient="row")
    rows = rows_of(groups.drop("share"), keys=keys)
    if not len(rows):
        return rows
    description = "the group's area in the year's parallelogram, with policies written evenly"
    shares = opaque(groups.select(*keys, "share"), description, setting(settings, "policy_months"))
    rows.share = shares

    def level(changes: Rows, day: Formula) -> Formula:
        return product_of(1 + changes.at(effective_date=day).so_far("effective_date").change)

    written, earned = level(on_writing, rows.written_from), level(on_earning, rows.earned_from)
    both = written * earned if len(on_writing) else earned
    rows.level = rounded(both if len(on_earning) else written, 4)
    return rows


def _groups(
    years: pl.DataFrame,
    by: Sequence[str],
    on_writing: pl.DataFrame,
    on_earning: pl.DataFrame,
    settings: RateReviewSettings,
) -> Iterator[tuple[object, ...]]:
    changes = [frame.select(*by, "effective_date").rows() for frame in (on_writing, on_earning)]
    for *owner, year in years.select(*by, "year").iter_rows():
        days = [[day for *of, day in rows if of == owner] for rows in changes]
        period = Year(
            settings.review_date.replace(year=year),
            settings.policy_months,
            settings.by_policy_year,
            settings.records.parallelogram_grain,
        )
        for number, group in enumerate(period.groups(*days) if any(days) else (), 1):
            yield *owner, year, number, *group

"""Mack's standard errors of the chain ladder."""

import polars as pl

from ratemaking_assets.formulas import Rows, lesser, rows_of, sqrt, sum_of, when
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.rate_review.exhibits.shared import IS_LOSSES, TRIANGLE, among
from ratemaking_assets.schemas.rate_review import development as schemas

STAGE = "uncertainty"
HAS_VOLUME = pl.col("losses") > 0


@exhibit(
    schemas.LinkVariances,
    stage=STAGE,
    title="Variances of the link ratios",
    headline=pl.col("variance").first(),
)
def link_variances(link_ratios: Rows, chain_ladder: Rows) -> Rows:
    """Mack's variance at each age, around the volume-weighted link ratio.

    A triangle is left out unless it has two links at its first age, and one at every other.
    """
    is_used = HAS_VOLUME & (pl.col("excluded") == 0)
    count, grows = pl.col("count"), pl.col("next_losses") > 0
    ages = (
        link_ratios.frame.filter(IS_LOSSES)
        .group_by(*TRIANGLE, "age")
        .agg(pl.col("next_losses").filter(is_used).sum(), count=is_used.sum())
        .sort(*TRIANGLE, "age")
        .filter((grows.all() & (count.first() >= 2)).over(TRIANGLE))
    )
    rows = rows_of(ages.select(*TRIANGLE, "age"))
    if not len(rows):
        return rows
    links = link_ratios.where(HAS_VOLUME)
    kept = 1 - links.excluded
    rows.links = sum_of(kept)
    rows.volume = sum_of(kept * links.losses)
    rows.link_ratio = sum_of(kept * links.next_losses) / rows.volume
    squares = sum_of(
        kept * links.losses * (links.next_losses / links.losses - rows.link_ratio) ** 2
    )
    rows.sample_variance = when(rows.links > 1, squares / (rows.links - 1))
    last, before = rows.previous("age").variance, rows.previous("age", 2).variance
    extrapolated = lesser(when(before > 0, last**2 / before), last, before)
    rows.variance = rows.sample_variance.or_else(extrapolated)
    rows.developing = sum_of(chain_ladder.at(age=rows.age).so_far("age").ultimate)
    return rows


@exhibit(
    schemas.StandardErrors,
    stage=STAGE,
    title="Standard errors by Mack's method",
    headline=pl.col("standard_error").last(),
)
def standard_errors(chain_ladder: Rows, link_variances: Rows, development_factors: Rows) -> Rows:
    """The standard errors of the chain ladder estimates, by year and in total.

    They are Mack's where the link ratios are volume-weighted over all years. Otherwise his
    relative variances are applied to the selected factors. The tail's uncertainty is left out.
    """
    rows = rows_of(among(chain_ladder, link_variances, TRIANGLE))
    if not len(rows):
        return rows
    later = link_variances.at(age=rows.age).onward("age")
    relative = later.variance / later.link_ratio**2
    rows.reserve = rows.ultimate - chain_ladder.net
    process = sum_of(relative * development_factors.to_ultimate)
    rows.process_error = sqrt(abs(rows.ultimate) * process)
    rows.parameter_error = abs(rows.ultimate) * sqrt(sum_of(relative / later.volume))
    rows.add_total("year")
    ages, total = link_variances, rows.total
    total.ultimate = sum_of(rows.ultimate)
    total.reserve = sum_of(rows.reserve)
    total.process_error = sqrt(sum_of(rows.process_error**2))
    shared = ages.variance / ages.link_ratio**2 / ages.volume * ages.developing**2
    total.parameter_error = sqrt(sum_of(shared))
    rows.all.standard_error = sqrt(rows.process_error**2 + rows.parameter_error**2)
    return rows

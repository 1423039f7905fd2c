"""Losses, ALAE and claims developed to ultimate by the chain ladder."""

from collections.abc import Iterator, Mapping

import polars as pl

from ratemaking_assets.formulas import Formula, Rounded, Rows, added, rows_of, setting, sum_of
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.development import age_at_evaluation
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.lines.rate_review.exhibits.links import AGE, STAGE, by_measure
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    IS_LOSSES,
    TRIANGLE,
    YEAR,
    among,
    refuse,
    unknown_components,
)
from ratemaking_assets.lines.rate_review.inputs.tables import EXPERIENCE_COLUMNS, TRIANGLE_TABLES
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.rate_review import development as schemas
from ratemaking_assets.schemas.rate_review.keys import CLAIMS, PAID, REPORTED

KEYS = [*TRIANGLE, "year"]


@exhibit(
    schemas.ChainLadder,
    stage=STAGE,
    title="Chain ladder estimates",
    headline=pl.col("ultimate")
    .filter(pl.col("measure") == REPORTED)
    .sum()
    .alias("ultimate_losses"),
)
def chain_ladder(
    experience: Rows,
    record_experience: Rows,
    triangles: Rows,
    paid_triangles: Rows,
    alae_triangles: Rows,
    claim_triangles: Rows,
    large_losses: Rows,
    catastrophe_losses: Rows,
    development_factors: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """The experience, or else the triangle's latest diagonal, developed to ultimate."""
    tables = by_measure(triangles, paid_triangles, alae_triangles, claim_triangles)
    sources = list(_sources(experience, record_experience, tables))
    rows = rows_of(*(years for _, _, years in sources))
    refuse(_missing_losses(rows.frame, experience.frame))
    refuse(unknown_components("large_losses", large_losses, rows))
    refuse(unknown_components("catastrophe_losses", catastrophe_losses, rows))
    refuse(_unused_factors(development_factors.frame, rows.frame))
    for measure, source, years in sources:
        if years.is_empty():
            continue
        part, (cells, amount) = among(rows.where(measure=measure), years), tables[measure]
        if source is cells:
            diagonal = cells.at(accident_year=rows.year).latest("age")
            part.age, part.to_date = diagonal.age, diagonal[amount]
        else:
            part.age = age_at_evaluation(settings)
            part.to_date = source[EXPERIENCE_COLUMNS[measure]]
    rows.net = rows.to_date
    if removed := _removed(rows, large_losses, catastrophe_losses, settings):
        rows.net = rows.to_date - added(removed)
        refuse(_too_much_removed(rows.frame))
    refuse(_ages_without_factors(rows.frame, development_factors.frame))
    rows.to_ultimate = development_factors.at(age=rows.age).as_of("age").to_ultimate.or_else(1)
    ultimate, is_count = rows.net * rows.to_ultimate, pl.col("measure") == CLAIMS
    rows.where(~is_count).ultimate = rounded(ultimate, 0)
    rows.where(is_count, called=CLAIMS).ultimate = rounded(ultimate, 2)
    return rows


def _sources(
    experience: Rows, records: Rows, triangles: Mapping[str, tuple[Rows, str]]
) -> Iterator[tuple[str, Rows, pl.DataFrame]]:
    """For each measure, a segment's years come from the first of those tables that has it."""
    whole = pl.lit(None, pl.String).alias("component")
    recorded = records.frame.join(experience.frame, YEAR, "semi", maintain_order="left")
    for measure, (cells, _) in triangles.items():
        column, taken = EXPERIENCE_COLUMNS[measure], set[str]()
        for source, years in (
            (experience, experience.frame.drop_nulls(column).with_columns(whole)),
            (records, recorded.drop_nulls(column).with_columns(whole)),
            (cells, cells.frame.rename({"accident_year": "year"})),
        ):
            if not years.is_empty() or source is cells:
                new = years.filter(~pl.col("segment").is_in(taken))
                keys = new.with_columns(measure=pl.lit(measure)).select(KEYS)
                taken.update(keys["segment"])
                yield measure, source, keys.unique(maintain_order=True)


def _removed(
    rows: Rows, large: Rows, catastrophes: Rows, settings: RateReviewSettings
) -> list[Formula]:
    """Fills in the losses that a load replaces, and returns their columns."""
    removed = []
    if len(catastrophes) and settings.catastrophes.in_experience:
        paid = catastrophes.paid_losses.or_else(catastrophes.losses)
        rows.where(measure=REPORTED).catastrophe_losses = sum_of(catastrophes.losses)
        rows.where(measure=PAID).catastrophe_losses = sum_of(paid)
        removed.append(rows.catastrophe_losses.or_else(0))
    if len(large):
        cap, paid = setting(settings, "large_losses.cap"), large.paid_losses.or_else(large.losses)
        rows.where(measure=REPORTED).excess_losses = sum_of((large.losses - cap).at_least(0))
        rows.where(measure=PAID).excess_losses = sum_of((paid - cap).at_least(0))
        removed.append(rows.excess_losses.or_else(0))
    return removed


def _missing_losses(years: pl.DataFrame, experience: pl.DataFrame) -> Iterator[Problem]:
    """Every segment has losses, and whatever is developed has every year of the experience."""
    for segment in sorted(set(experience["segment"]) - set(years.filter(IS_LOSSES)["segment"])):
        fix = "Supply its triangle, or fill in the column losses."
        yield Problem(f"{segment} has no losses", fix, "experience")
    wanted = years.select(TRIANGLE).unique().join(experience.select("segment", "year"), "segment")
    absent = wanted.join(years, KEYS, "anti", nulls_equal=True).sort(KEYS)
    for (*part, measure), own in absent.group_by(TRIANGLE, maintain_order=True):
        cause = f"{' '.join(filter(None, part))} lacks the years {listed(own['year'])}"
        fix = f"Add them, or give {EXPERIENCE_COLUMNS[measure]} in experience."
        yield Problem(cause, fix, TRIANGLE_TABLES[measure])


def _unused_factors(factors: pl.DataFrame, years: pl.DataFrame) -> Iterator[Problem]:
    """Link ratios by component cannot develop losses that are stated as a whole."""
    stated = years.join(factors, TRIANGLE, "anti", nulls_equal=True)
    clashes = stated.join(factors.drop_nulls("component"), ["segment", "measure"], "semi")
    for segment, measure in (
        clashes.filter(pl.col("component").is_null())["segment", "measure"].unique().rows()
    ):
        cause = f"the {measure} link ratios of {segment} are by component, and its losses are not"
        fix = f"Leave the column blank, and give each component in {TRIANGLE_TABLES[measure]}."
        yield Problem(cause, fix, "experience", EXPERIENCE_COLUMNS[measure])


def _too_much_removed(years: pl.DataFrame) -> Iterator[Problem]:
    # Sums of cents may overshoot by a hair.
    over = years.filter(pl.col("net") < -1, pl.col("net") < pl.col("to_date"))
    cause = "the catastrophe and excess losses to remove exceed the year's losses"
    fix = (
        "Correct large_losses or catastrophe_losses, with their paid_losses. If the experience "
        "has no catastrophes in it, set catastrophes.in_experience = false."
    )
    yield from faulty_rows("chain_ladder", over, KEYS, "to_date", cause, fix)


def _ages_without_factors(years: pl.DataFrame, factors: pl.DataFrame) -> Iterator[Problem]:
    known = factors.group_by(TRIANGLE).agg(ages=AGE.sort())
    strays = years.join(known, TRIANGLE, nulls_equal=True, maintain_order="left").filter(
        ~AGE.is_in(pl.col("ages")), pl.col("ages").list.max() > AGE
    )
    for row in strays.unique(TRIANGLE, keep="last", maintain_order=True).iter_rows(named=True):
        cause = (
            f"{row['year']} of {row['segment']} is {row['age']} months old, and the "
            f"{row['measure']} link ratios are at ages {listed(row['ages'])}"
        )
        fix = "Correct development.evaluation_date, or supply link ratios at that age."
        yield Problem(cause, fix, "settings")

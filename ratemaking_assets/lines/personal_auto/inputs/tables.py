"""The statewide and territory tables of a personal auto review, and their rules."""

from collections.abc import Iterator, Sequence

import polars as pl

from ratemaking_assets.graph import Input, rule
from ratemaking_assets.lines.common.inputs.rules import (
    faulty_rows,
    missing_rows,
    segments_rule,
    unknown_codes,
)
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.schemas.personal_auto import inputs as schemas
from ratemaking_assets.schemas.personal_auto import keys as k

EXPERIENCE = Input("experience", schemas.Experience)
PRESENT_LEVEL = Input("present_level", schemas.PresentLevel)
DEDUCTIBLES = Input("deductibles", schemas.Deductibles)
TERRITORIES = Input("territories", schemas.Territories)
TERRITORY_EXPERIENCE = Input("territory_experience", schemas.TerritoryExperience)

YEAR = ["segment", "year"]
TERRITORY = ["segment", "territory"]
SEGMENT = pl.col("segment")


def every(**keys: Sequence[object] | pl.Series) -> pl.DataFrame:
    """A row for each combination of the keys' values."""
    first, *others = (pl.Series(name, values).to_frame() for name, values in keys.items())
    for other in others:
        first = first.join(other, how="cross", maintain_order="left_right")
    return first


def coverages(experience: pl.DataFrame, settings: PersonalAutoSettings) -> list[str]:
    """The coverages with experience of their own. Only first party benefits may be absent."""
    has_first_party = settings.first_party_benefits or k.FIRST_PARTY in experience["segment"]
    return [segment for segment in k.REVIEWED if segment != k.FIRST_PARTY or has_first_party]


def with_diagonal(
    years: pl.DataFrame, triangles: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Adds `diagonal_losses`: each year's cell at the evaluation date, or at the last age."""
    evaluated = month_count(settings.development.evaluation_date)
    age = evaluated - year_start(pl.col("accident_year"), settings.review_date)
    last_age = pl.col("age").max().over("segment")
    diagonal = triangles.filter(pl.col("age") == pl.min_horizontal(age, last_age))
    cells = diagonal.select("segment", year="accident_year", diagonal_losses="losses")
    return years.join(cells, on=YEAR, how="left", maintain_order="left")


def aggregate_bases(segments: Sequence[str]) -> pl.DataFrame:
    """The `basis` in `present_level` whose aggregate loss costs weight each liability `segment`."""
    bases = dict.fromkeys([k.SINGLE_LIMIT, k.BODILY_INJURY, k.PROPERTY_DAMAGE], k.BASIC_LIMITS)
    if k.FIRST_PARTY in segments:
        bases[k.FIRST_PARTY] = k.TOTAL_LIMITS
    bases |= dict.fromkeys(k.MOTORISTS, k.TOTAL_LIMITS)
    return pl.DataFrame({"segment": list(bases), "basis": list(bases.values())})


settings_name_segments = segments_rule([*k.REVIEWED, *k.DEVELOPED, *k.MOTORISTS])


@rule
def experience_is_complete(
    experience: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """Each coverage has the latest two years; uninsured motorists has `territories.years`."""
    last = settings.review_date.year
    pooled = every(segment=[k.UNINSURED], year=range(settings.first_territory_year, last + 1))
    weighted = every(segment=coverages(experience, settings), year=settings.years)
    expected = pl.concat([weighted.filter(SEGMENT != k.UNINSURED), pooled])
    yield from missing_rows("experience", experience, expected, "the indication uses it")
    extra = experience.join(expected, on=YEAR, how="anti", maintain_order="left")
    fix = f"Keep the two years to {last}, and territories.years of them for {k.UNINSURED}."
    yield from faulty_rows("experience", extra, YEAR, "year", "the year has no weight", fix)
    blank = experience.filter(SEGMENT == k.COLLISION, pl.col("losses").is_null())
    cause = "collision has no triangle to take it from"
    yield from faulty_rows("experience", blank, YEAR, "losses", cause, "Fill it in.")


@rule
def liability_has_triangles(
    experience: pl.DataFrame, triangles: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The liability coverages, and no others, have triangles, with the diagonal where needed."""
    needed = [segment for segment in coverages(experience, settings) if segment in k.DEVELOPED]
    needed += [k.FIRST_PARTY_TOTAL] if settings.first_party_benefits else []
    yield from missing_rows("triangles", triangles, every(segment=needed), "its losses develop")
    for segment in sorted(set(triangles["segment"]) - set(k.DEVELOPED)):
        cause = f"{segment} is not a liability coverage that is developed"
        yield Problem(cause, suggestion(segment, k.DEVELOPED), "triangles", "segment")
    blank = with_diagonal(experience, triangles, settings).filter(
        SEGMENT.is_in(triangles["segment"].implode()),
        pl.coalesce("losses", "diagonal_losses").is_null(),
    )
    cause, fix = "the triangle has no cell for it at the evaluation date", "Fill in one of them."
    yield from faulty_rows("experience", blank, YEAR, "losses", cause, fix)


@rule
def present_level_is_complete(
    present_level: pl.DataFrame, experience: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """Each liability coverage has the provisions and the aggregate that the review uses."""
    table, keys = "present_level", ["segment", "basis"]
    segments = coverages(experience, settings)
    pairs = [(segment, k.BASIC_LIMITS) for segment in segments if segment in k.DEVELOPED]
    pairs.append((k.UNINSURED, k.BASIC_LIMITS_ALL_YEARS))
    pairs += [(k.FIRST_PARTY, k.EXCESS)] if settings.first_party_benefits else []
    needs = {
        "provision": pl.DataFrame(pairs, schema=keys, orient="row"),
        "aggregate_loss_costs": aggregate_bases(segments),
    }
    yield from missing_rows(table, present_level, pl.concat(needs.values()), "the review uses it")
    for column, rows in needs.items():
        blank = present_level.join(rows, on=keys, how="semi").filter(pl.col(column).is_null())
        yield from faulty_rows(table, blank, keys, column, "the review uses it", "Fill it in.")
    if k.FIRST_PARTY not in segments:
        stray = present_level.filter(SEGMENT == k.FIRST_PARTY)
        yield from unknown_codes(table, stray, "experience", experience.select("segment"))


@rule
def deductibles_have_loss_costs(deductibles: pl.DataFrame) -> Iterator[Problem]:
    """Both physical damage coverages have loss costs, which fall as the deductible rises."""
    table = "deductibles"
    bought = deductibles.filter(pl.col("aggregate_loss_costs") > 0)
    because = "its provision needs a row with aggregate_loss_costs above 0"
    yield from missing_rows(table, bought, every(segment=k.PHYSICAL_DAMAGE), because)
    rising = deductibles.filter(pl.col("relativity").diff().over("segment") > 0)
    keys, cause = ["segment", "deductible"], "it is above that of a lower deductible"
    yield from faulty_rows(table, rising, keys, "relativity", cause, "Correct one of them.")


@rule
def territories_have_experience(
    territory_experience: pl.DataFrame,
    territories: pl.DataFrame,
    experience: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> Iterator[Problem]:
    """Each coverage that is rated by territory has every territory, and some exposure."""
    table = "territory_experience"
    segments = [segment for segment in coverages(experience, settings) if segment in k.BY_TERRITORY]
    expected = every(segment=segments, territory=territories["territory"])
    yield from missing_rows(table, territory_experience, expected, "it is in territories")
    yield from unknown_codes(
        table, territory_experience, "territories", expected.select("territory")
    )
    yield from unknown_codes(table, territory_experience, "experience", expected.select("segment"))
    losses = pl.col("exposures") * pl.col("experience_loss_cost")
    sums = territory_experience.group_by("segment", maintain_order=True).agg(losses=losses.sum())
    for segment in sums.filter(losses=0)["segment"]:
        cause = f"no territory has both exposures and losses for {segment}"
        yield Problem(cause, "Relativities need some experience: fill it in.", table)

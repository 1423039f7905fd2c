"""How the tables and settings of a rate review must agree."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import rule
from ratemaking_assets.lines.common.inputs.rules import (
    faulty_rows,
    missing_rows,
    unknown_codes,
    unknown_segments,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.rate_review import inputs as schemas
from ratemaking_assets.schemas.rate_review.keys import REPORTED

YEAR = ["segment", "year"]
IS_LATEST = pl.col("year") == pl.col("year").max().over("segment")
ALL_YEARS_OR_NONE = ("exposure", "claims", "losses", "paid_losses", "alae", "modification")


@rule
def experience_is_complete(
    experience: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[Problem]:
    """Each segment has consecutive years, and the columns that its method needs."""

    def blanks(column: str, where: pl.Expr, cause: str, fix: str) -> Iterator[Problem]:
        rows = experience.filter(where, pl.col(column).is_null())
        return faulty_rows("experience", rows, YEAR, column, cause, fix)

    def has(column: str) -> pl.Expr:
        return pl.col(column).is_not_null().any().over("segment")

    span = pl.int_range(pl.col("year").min(), pl.col("year").max() + 1)
    years = experience.group_by("segment", maintain_order=True).agg(year=span).explode("year")
    because = "to leave a year out, give it a weight of 0 in experience.year_weights"
    yield from missing_rows("experience", experience, years, because)
    yield from _after_review("experience", experience, YEAR, settings)
    for column in ALL_YEARS_OR_NONE:
        yield from blanks(column, has(column), "the segment's other years have it", "Fill it in.")
    by_ratio = settings.indication.method.column_or("loss_ratio") == "loss_ratio"
    fix = 'Fill it in. With indication.method = "pure_premium", only the latest year needs it.'
    yield from blanks("earned_premium", by_ratio | IS_LATEST, "the rate change needs it", fix)
    yield from blanks("exposure", ~by_ratio, "the pure premium method needs it", "Fill it in.")
    method = settings.premium.on_level
    if method in (None, "supplied"):
        needed = pl.col("earned_premium").is_not_null() & (has("on_level_factor") | bool(method))
        yield from blanks("on_level_factor", needed, "the factors are supplied", "Fill it in.")


@rule
def settings_fit_the_experience(
    experience: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[Problem]:
    """Settings name only segments and years of the experience, and weight every year."""
    yield from unknown_segments(settings, experience["segment"])
    for (segment,), own in experience.group_by("segment", maintain_order=True):
        years, weights = own["year"], settings.experience.year_weights.get(segment)
        if weights and len(weights) != len(years):
            cause = f"experience.year_weights has {len(weights)} weights for {segment}"
            yield Problem(cause, f"Give one for each of its {len(years)} years.", "settings")
        for year in sorted(set(settings.development.expected_years).difference(years)):
            cause = (
                f"development.expected_years has {year}, and the experience of {segment} has not"
            )
            yield Problem(cause, "Name only years of the experience.", "settings")
        if settings.credibility.full_exposure.get(segment) and own["exposure"].has_nulls():
            cause = f"credibility.full_exposure is set, and {segment} has no exposure"
            yield Problem(cause, "Supply exposure, or use credibility.full_claims.", "settings")


@rule
def tables_name_segments(
    experience: pl.DataFrame,
    rate_changes: pl.DataFrame,
    provisions: pl.DataFrame,
    benefit_changes: pl.DataFrame,
    trend_data: pl.DataFrame,
    large_losses: pl.DataFrame,
    catastrophe_losses: pl.DataFrame,
    catastrophe_history: pl.DataFrame,
    modeled_losses: pl.DataFrame,
    reinsurance: pl.DataFrame,
    triangles: pl.DataFrame,
    paid_triangles: pl.DataFrame,
    alae_triangles: pl.DataFrame,
    claim_triangles: pl.DataFrame,
    supplied_link_ratios: pl.DataFrame,
    prior_link_ratios: pl.DataFrame,
) -> Iterator[Problem]:
    """Every table has only segments of the experience, and each segment has provisions."""
    tables, known = dict(locals()), experience.select("segment")
    for name, frame in tables.items():
        if not set(frame["segment"]).issubset(known["segment"]):
            yield from unknown_codes(name, frame, "experience", known)
    yield from missing_rows("provisions", provisions, known, "it is in experience")


@rule
def rate_changes_are_past(
    rate_changes: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[Problem]:
    """The current rates are those before the effective date."""
    late = rate_changes.filter(pl.col("effective_date") >= settings.effective_date)
    cause = f"it is not before the review's effective_date, {settings.effective_date}"
    fix, keys = "List only earlier changes.", ["segment", "effective_date"]
    yield from faulty_rows("rate_changes", late, keys, "effective_date", cause, fix)


@rule
def measures_are_named_one_way(
    supplied_link_ratios: pl.DataFrame, prior_link_ratios: pl.DataFrame
) -> Iterator[Problem]:
    """Reported losses have a blank measure throughout a table, or `reported` throughout."""
    for name, frame in dict(locals()).items():
        if frame["measure"].has_nulls() and REPORTED in frame["measure"]:
            cause = "some rows are blank, and others say reported"
            yield Problem(cause, "Write reported in all of them.", name, "measure")


@rule
def benefit_shares_do_not_overlap(benefit_changes: pl.DataFrame) -> Iterator[Problem]:
    """One day's changes affect no more than all of the losses."""
    keys = schemas.BenefitChanges.key_names()
    over = benefit_changes.filter(pl.col("share").sum().over(keys[:-1]).round(10) > 1)
    cause, fix = (
        "the shares of that day add to over 1",
        "Leave it blank for a change to all losses.",
    )
    yield from faulty_rows("benefit_changes", over, keys, "share", cause, fix)


@rule
def trend_points_are_regular(trend_data: pl.DataFrame) -> Iterator[Problem]:
    """Each point ends a month, and states a pure premium in one way."""
    keys, end = ["segment", "period_end"], pl.col("period_end")
    off, cause = trend_data.filter(end != end.dt.month_end()), "it is not the last day of a month"
    yield from faulty_rows("trend_data", off, keys, "period_end", cause, "Correct it.")
    twice = trend_data.drop_nulls(["pure_premium", "losses", "exposure"])
    cause, fix = "losses and exposure give it already", "Leave it blank."
    yield from faulty_rows("trend_data", twice, keys, "pure_premium", cause, fix)


@rule
def large_losses_have_a_cap(
    large_losses: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[Problem]:
    """A segment that lists large losses sets its cap."""
    for segment in large_losses["segment"].unique().sort():
        if not settings.large_losses.cap.get(segment):
            cause = f"large_losses has claims of {segment}, and large_losses.cap has no cap for it"
            yield Problem(cause, "Set the cap, or remove the claims.", "settings")
    yield from _after_review("large_losses", large_losses, [*YEAR, "claim"], settings)


@rule
def catastrophes_have_a_history(
    catastrophe_losses: pl.DataFrame,
    catastrophe_history: pl.DataFrame,
    modeled_losses: pl.DataFrame,
    settings: RateReviewSettings,
) -> Iterator[Problem]:
    """A history has one base, no gaps, and every year of its non-modeled catastrophes."""
    table, history = "catastrophe_history", catastrophe_history
    yield from _after_review("catastrophe_losses", catastrophe_losses, [*YEAR, "peril"], settings)
    yield from _after_review(table, history, YEAR, settings)
    if history.is_empty():
        return
    on_amounts, on_losses = pl.col("amount_of_insurance"), pl.col("non_catastrophe_losses")
    is_insured = on_amounts.is_not_null().any().over("segment")
    mixed = pl.when(is_insured).then(on_amounts.is_null() | on_losses.is_not_null())
    cause = "a segment needs either this or amount_of_insurance, in all its years"
    wrong = history.filter(mixed.otherwise(on_losses.is_null()))
    yield from faulty_rows(table, wrong, YEAR, "non_catastrophe_losses", cause, "Give one of them.")
    events = catastrophe_losses.join(modeled_losses, ["segment", "peril"], "anti")
    known = pl.concat([history.select(YEAR), events.join(history, "segment", "semi").select(YEAR)])
    span = pl.int_range(pl.col("year").min(), pl.col("year").max() + 1)
    years = known.group_by("segment", maintain_order=True).agg(year=span).explode("year")
    yield from missing_rows(table, history, years, "the average takes every year, quiet or not")


@rule
def modeled_losses_have_one_form(
    modeled_losses: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """A modeled load is a loss ratio or a pure premium, and a pure premium needs exposure."""
    table, keys = "modeled_losses", ["segment", "peril"]
    wrong = modeled_losses.filter(
        pl.col("loss_ratio").is_null() == pl.col("pure_premium").is_null()
    )
    cause = "a row needs either this or pure_premium"
    yield from faulty_rows(table, wrong, keys, "loss_ratio", cause, "Give one of them.")
    bare = experience.filter(pl.col("exposure").is_null())
    unexposed = modeled_losses.drop_nulls("pure_premium").join(bare, "segment", "semi")
    cause, fix = "the experience has no exposure", "Supply exposure, or give a loss_ratio."
    yield from faulty_rows(table, unexposed, keys, "pure_premium", cause, fix)


@rule
def expense_history_matches_provisions(
    provisions: pl.DataFrame, underwriting_expenses: pl.DataFrame
) -> Iterator[Problem]:
    """Each expense in the history is a provision, and is less than its premium."""
    table, history, keys = "underwriting_expenses", underwriting_expenses, ["provision", "year"]
    yield from unknown_codes(table, history, "provisions", provisions.select("provision"))
    over = history.filter(pl.col("expense") > pl.col("premium"))
    yield from faulty_rows(
        table, over, keys, "expense", "it exceeds premium", "Give both in dollars."
    )


@rule
def fixed_expenses_have_exposure(
    experience: pl.DataFrame, underwriting_expenses: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[Problem]:
    """Fixed expenses per exposure need exposure in the experience and in their history."""
    if settings.expenses.fixed_per != "exposure":
        return
    cause = 'expenses.fixed_per is "exposure"'
    if underwriting_expenses.is_empty():
        yield Problem(cause, "Supply underwriting_expenses, with exposure.", "settings")
    for table, frame, keys in (
        ("experience", experience, YEAR),
        ("underwriting_expenses", underwriting_expenses, ["provision", "year"]),
    ):
        blank = frame.filter(pl.col("exposure").is_null())
        yield from faulty_rows(table, blank, keys, "exposure", cause, "Fill it in.")


def _after_review(
    table: str, frame: pl.DataFrame, keys: list[str], settings: RateReviewSettings
) -> Iterator[Problem]:
    late = frame.filter(pl.col("year") > settings.review_date.year)
    cause = f"the year ends after the review date, {settings.review_date}"
    return faulty_rows(table, late, keys, "year", cause, "Remove the row.")

"""Written changes from renewals, on small cases worked out apart from the code."""

import polars as pl
import pytest

from ratemaking_assets import InputError
from ratemaking_assets.filing.disclosures import source_of
from support.property_records import G1, G2, SC, opened

PRIOR = {"effective_date": "2023-01-01", "expiration_date": "2024-01-01"}
RENEWED = {"effective_date": "2024-01-01", "expiration_date": "2025-01-01"}


@pytest.fixture
def state(state):
    """Without written changes, and with the year to June 30, 2024 as all of its experience."""
    state.file("written_changes").unlink()
    state.setting("experience.year_weights", [1])
    return state


def policies(name, *rows, count=30, **usual):
    """So many policies, each with these rows."""
    return [{"policy_id": f"{name}{n}", **usual, **row} for n in range(count) for row in rows]


def renewals(name, amount, count=30, **usual):
    """From $100,000 to that amount."""
    return policies(name, PRIOR, {**RENEWED, "amount_of_insurance": amount}, count=count, **usual)


def changes(state, rows, series="exposure"):
    found = opened(state, rows).table("written_changes").filter(series=series)
    return {(coverage, year): change for _, coverage, year, change in found.rows()}


def buildings(state, rows):
    return changes(state, rows)["buildings", 2024]


def test_a_move_is_weighted_by_the_prior_premium(state):
    dear = policies("b", {**PRIOR, "premium": 3240}, {**RENEWED, "amount_of_insurance": 102_000})
    assert buildings(state, [*renewals("a", 110_000), *dear]) == 0.04  # (10% + 3 × 2%) / 4
    assert source_of(state.open(), "written_changes") == "Derived from the records."


def test_an_endorsement_counts_once_at_the_next_renewal(state):
    rows = policies(
        "a",
        {**PRIOR, "end_date": "2023-01-01", "amount_of_insurance": 90_000},
        {**PRIOR, "start_date": "2023-01-01", "end_date": "2023-06-01"},
        {**PRIOR, "start_date": "2023-06-01", "amount_of_insurance": 104_000},
        {**RENEWED, "end_date": "2024-03-01", "amount_of_insurance": 105_000},
        {**RENEWED, "start_date": "2024-03-01", "amount_of_insurance": 150_000},
    )
    assert buildings(state, rows) == 0.05


def test_a_move_over_half_a_year_is_doubled(state):
    half = {"effective_date": "2023-07-01", "expiration_date": "2024-01-01"}
    rows = policies("a", half, {**RENEWED, "amount_of_insurance": 102_000})
    assert buildings(state, rows) == 0.04


@pytest.mark.parametrize(
    ("prior", "unlike", "outcome"),
    [
        ({}, {"effective_date": "2024-01-02"}, "new_business"),
        ({}, {"unit": "2"}, "new_business"),
        ({}, {"coverage": "combined"}, "other_coverage"),
        ({}, {"coverage": "contents"}, "other_coverage"),
        ({"coverage": "combined"}, {"coverage": "combined"}, "combined_coverage"),
        ({}, {"program": "farm"}, None),
        ({"premium": 0}, {}, "no_premium"),
        ({}, {"amount_of_insurance": 200_001}, "moved_too_far"),
        ({}, {"amount_of_insurance": 49_999}, "moved_too_far"),
        ({}, {"amount_of_insurance": None}, "no_amount"),
        ({"amount_of_insurance": None}, {}, "no_amount"),
    ],
    ids=str,
)
def test_what_is_no_like_renewal_is_left_out_and_counted(state, prior, unlike, outcome):
    other = policies("b", PRIOR | prior, {**RENEWED, "amount_of_insurance": 150_000, **unlike})
    usual = [*renewals("a", 103_000), *renewals("c", 103_000, coverage="contents")]
    assert set(changes(state, [*usual, *other]).values()) == {0.03}
    left_out = state.table("renewals").filter(pl.col("outcome") != "used", year=2024)
    assert left_out.select("outcome", "terms").rows() == [(outcome, 30)] * bool(outcome)


def test_the_exhibit_shows_what_the_change_rests_on(state):
    shown = opened(state, renewals("a", 110_000)).table("renewals").filter(series="exposure")
    assert shown.drop("series", "coverage").rows() == [
        (2023, "new_business", 30, None, None, None),
        (2024, "used", 30, 32_400, 3240, 0.1),
    ]


def test_it_opens_when_there_are_too_few_and_is_empty_when_changes_are_supplied(state):
    assert opened(state, renewals("a", 110_000, count=2)).table("renewals")["terms"].max() == 2
    state.write("written_changes", "series,coverage,year,change\nexposure,buildings,2024,0.03")
    assert state.table("renewals").is_empty()


def test_other_segments_count_only_without_basic_group_1(state):
    special = renewals("b", 108_000, segment=SC)
    assert buildings(state, [*renewals("a", 103_000), *special]) == 0.03
    assert buildings(state, special) == 0.08


def test_each_segment_tempers_the_same_renewals_by_its_own_limit_factors(state):
    curves = [(G1, 100_000, 1), (G1, 200_000, 0.8), (G2, 50_000, 1), (G2, 150_000, 0.5)]
    rows = "".join(f"{segment},buildings,{amount},{factor}\n" for segment, amount, factor in curves)
    state.write("limit_factors", "segment,coverage,amount,factor\n" + rows)
    book = renewals("a", 110_000)
    assert changes(state, book, G1) == {("buildings", 2024): 0.078}  # 1.1 × 0.98
    assert changes(state, book, G2) == {("buildings", 2024): 0.027}  # 1.1 × 0.70 / 0.75
    assert changes(state, book, SC) == {}


def test_a_coverage_that_no_policy_has_takes_the_others_change(state):
    book = [*renewals("a", 104_000), *renewals("b", 102_000, coverage="contents")]
    found = {coverage: change for (coverage, _), change in changes(state, book).items()}
    assert found == {"buildings": 0.04, "contents": 0.02, "time_element": 0.03}


@pytest.mark.parametrize(("count", "expected"), [(30, 0.1), (29, None)])
def test_the_year_before_the_experience_is_measured_where_it_can_be(state, count, expected):
    first = {"effective_date": "2022-01-01", "expiration_date": "2023-01-01"}
    earlier = policies("b", first, {**PRIOR, "amount_of_insurance": 110_000}, count=count)
    assert changes(state, [*renewals("a", 103_000), *earlier]).get(("buildings", 2023)) == expected


def test_the_changes_trend_the_loss_costs(state):
    """Half a year is earned on each term, and the average future policy is of July 2026."""
    review = opened(state, renewals("a", 110_000))
    [amount_factor] = review.table("record_experience").filter(year=2024)["amount_factor"]
    assert amount_factor == pytest.approx(1.1**2 * (1 / 8 + 1.1 * 3 / 4 + 1.21 / 8), abs=0.001)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (policies("a", PRIOR), "no policy renews under the same policy_id"),
        (renewals("a", 103_000, count=29), "buildings has under 30 renewals .* in 2024"),
        (renewals("a", 103_000) + policies("b", PRIOR, coverage="contents"), "contents has under"),
    ],
    ids=["none", "few", "one coverage"],
)
def test_too_few_renewals_are_refused(state, rows, words):
    with pytest.raises(InputError, match=f"{words}.*supply written_changes"):
        opened(state, rows).table("written_changes")

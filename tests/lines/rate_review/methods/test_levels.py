from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.lines.rate_review.methods.levels import Year
from ratemaking_assets.methods.on_level import parallelogram_factor

END = date(2025, 12, 31)
APRIL, JULY = date(2025, 4, 1), date(2025, 7, 1)
DAYS = st.lists(st.dates(date(2021, 1, 1), date(2028, 1, 1)), max_size=4, unique=True)
TERMS = st.sampled_from([1, 6, 12, 36])


@pytest.mark.parametrize(
    ("by_policy", "on_writing", "on_earning", "share"),
    [
        (False, [JULY], [], 1 / 8),
        (False, [], [JULY], 1 / 2),
        (True, [JULY], [], 1 / 2),
        (True, [], [JULY], 7 / 8),
        (False, [APRIL], [JULY], 1 / 4),  # the triangle from April, less its tip before July
    ],
)
def test_the_share_that_has_had_every_change(by_policy, on_writing, on_earning, share):
    *_, last = Year(END, by_policy=by_policy).groups(on_writing, on_earning)
    assert last[2] == pytest.approx(share)


@given(DAYS, DAYS, TERMS, st.booleans())
def test_the_groups_make_up_the_year(on_writing, on_earning, term, by_policy):
    groups = Year(END, term, by_policy).groups(on_writing, on_earning)
    assert sum(share for *_, share in groups) == pytest.approx(1)


@given(DAYS, TERMS, st.sampled_from(["month", "day"]))
def test_accident_years_agree_with_the_public_method(days, term, grain):
    groups = Year(END, term, grain=grain).groups(days)
    level = sum(
        share * 1.1 ** sum(d <= (day or date.min) for d in days) for day, _, share in groups
    )
    changes = pl.DataFrame({"effective_date": pl.Series(days, dtype=pl.Date)}).with_columns(
        change=0.1
    )
    assert 1.1 ** len(days) / level == pytest.approx(
        parallelogram_factor(changes, END, term, grain)
    )

"""`review.toml` as people type it."""

import pytest

from support.reviews import example

EFFECTIVE = "effective_date = 2016-04-01"


def edited(review, *pairs, encoding="utf-8"):
    file = review.path / "review.toml"
    text = file.read_text(encoding="utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    file.write_bytes(text.encode(encoding))
    return review


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "change",
    [
        (EFFECTIVE, "effective_date = 4/1/2016"),
        (EFFECTIVE, 'Effective Date = "April 1, 2016"'),
        (EFFECTIVE, f'{EFFECTIVE}\nreview_date = "9/30/2014"\nrounding = Filing'),
        ('"homeowners"', "“Homeowners”"),
        ("[water_backup]", "[Water Backup]"),
        ("{ owners = 0.70", '{ Owners = "70%"'),
        ("base_limit = 5_000", "base_limit\xa0= $5,000"),
        ("maximum_change = 0.25", "maximum_change = 25%"),
    ],
)
def test_another_spelling_gives_the_same_settings(homeowners, encoding, change):
    settings = edited(homeowners, change, encoding=encoding).table("settings")
    assert settings.equals(example("homeowners").table("settings"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "cap_multiple",
            "cap_multple",
            "line 38: excess.cap_multple is not a setting. Did you mean cap_multiple?",
        ),
        ("[excess]", "[exess]", "line 36: exess is not a setting. Did you mean excess?"),
        ("[excess]", '[excess]\nrounding = "none"', "Move it above the first section"),
        (
            "cap_multiple = 5",
            "cap_multiple = true",
            'line 38: excess.cap_multiple is "true", which is not a number',
        ),
        ("cap_multiple = 5", "cap_multiple = inf", "it should be a finite number"),
        ("cap_multiple = 5", "cap_multiple =", "line 38: cap_multiple has no value"),
        ("cap_multiple = 5", "cap_multiple = 5\ncap_multiple = 6", "line 39: 'cap_multiple = 6"),
        ("cap_multiple = 5", "cap_multiple = 5\nCap_Multiple = 6", "is given twice"),
        ("minimum = 0.50", "minimum = 50", "For 50%, write 0.5"),
        ("0.25, 0.30]", "0.25, 0.31]", "line 10: experience.year_weights: the weights add to 1.01"),
        ("0.25, 0.30]", "0.25, 0.30", "close every bracket"),
        (EFFECTIVE, "effective_date = 3/4/2016", "may be 2016-03-04 or 2016-04-03"),
        (EFFECTIVE, "effective_date = 2016-02-30", "which is not a date"),
        (
            EFFECTIVE,
            "review_date = 2014-12-31",
            "line 6: review_date is 2014-12-31, and the folder's is 2014-09-30",
        ),
        (EFFECTIVE, "format_version = 2", "format_version is 2, and this program reads up to 1"),
        (EFFECTIVE, "format_version = true", 'format_version is "true"'),
        (EFFECTIVE, f"x = {'[' * 900}", "review.toml"),
    ],
)
def test_a_fault_is_named_with_its_line(homeowners, old, new, message):
    assert message in edited(homeowners, (old, new)).refusal("settings")


def test_all_faults_are_listed_at_once(homeowners):
    changes = [("fit_quarters", "fit_quartrs"), ("= 0.100", "= -1"), ("base_deductible = 500", "")]
    assert len(edited(homeowners, *changes).refusal("settings").splitlines()) == 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("base_deductible = 500", "base_deductible = 1%", "1% is a percentage"),
        ("base_deductible = 500", 'base_deductible = { owners = "1%" }', "1% is a percentage"),
        ("base_deductible = 500", "base_deductible = 0.01", "0.01 is less than a dollar"),
        ("base_limit = 5_000", "base_limit = 100%", "which is a percentage"),
    ],
)
def test_a_percentage_is_refused_where_dollars_are_meant(homeowners, old, new, message):
    assert message in edited(homeowners, (old, new)).refusal("settings")

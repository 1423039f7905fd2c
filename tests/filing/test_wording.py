"""Names in the words of a filing."""

from ratemaking_assets.filing.wording import running, state_name


def test_a_state_or_territory_is_named():
    names = [state_name(code) for code in ("PA", "GU", "VI", "ZZ")]
    assert names == ["Pennsylvania", "Guam", "Virgin Islands", "State ZZ"]


def test_only_a_name_keeps_its_capital_within_a_sentence():
    labels = ["A year is thin", "Link ratios", "LAE factor", "Basic Group I", "A"]
    assert list(map(running, labels)) == ["a year is thin", "link ratios", *labels[2:]]

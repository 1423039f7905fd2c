"""Names in the words of a filing."""

from ratemaking_assets.reports.wording import state_name


def test_a_state_or_territory_is_named():
    names = [state_name(code) for code in ("PA", "GU", "VI", "ZZ")]
    assert names == ["Pennsylvania", "Guam", "Virgin Islands", "State ZZ"]

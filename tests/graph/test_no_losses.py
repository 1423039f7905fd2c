"""A segment without any losses is refused in the words of its input, not of a later exhibit."""

import pytest


def test_homeowners(homeowners):
    homeowners.set("experience", "losses", 0, segment="tenants")
    assert "column losses: it is 0 in every year of tenants" in homeowners.refusal()


@pytest.mark.parametrize("columns", [["normal_losses"], ["losses", "normal_losses"]])
def test_commercial_property(commercial_property, columns):
    for column in columns:
        commercial_property.set("excess_history", column, 0, segment="special_causes")
    expected = f"column {columns[0]}: it is 0 in every year of special_causes"
    assert expected in commercial_property.refusal()


@pytest.mark.parametrize("segment", ["collision", "property_damage"])
def test_personal_auto_unless_a_change_is_selected(personal_auto, segment):
    personal_auto.set("experience", "losses", 0, segment=segment)
    assert f"the weighted years have no losses for {segment}" in personal_auto.refusal()
    personal_auto.select("filed_change", segment, None, 0)
    assert personal_auto.table("summary").filter(segment=segment)["filed_change"].item() == 0

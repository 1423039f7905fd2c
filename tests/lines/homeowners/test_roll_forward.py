"""What the next homeowners review takes from this one."""

from datetime import date

import pytest

from ratemaking_assets.lines.common.roll_forward import Roll
from ratemaking_assets.lines.homeowners.roll_forward import PLAN
from support.reviews import example, row


def carried(table, review_date=date(2015, 9, 30)):
    return PLAN.carry(table)(Roll(example("homeowners"), review_date), table).rows


def test_a_territory_that_was_held_down_carries_the_lower_relativity():
    territories = carried("territories").filter(segment="condominium")
    assert row(territories, territory="30")["non_hurricane_relativity"] == 0.674
    exposure = example("homeowners").table("territory_experience").filter(segment="condominium")
    weights = exposure["house_years"] / exposure["house_years"].sum()
    assert territories["non_hurricane_relativity"].dot(weights) == pytest.approx(1, abs=0.0005)


def test_the_years_that_overlap_keep_their_exposure_and_not_their_losses():
    tenants = carried("experience").filter(segment="tenants")
    assert tenants["house_years"].to_list() == [116_320, 124_243, 127_126, 123_032, None]
    assert row(tenants, year=2014)["classification_factor"] == 1.847
    assert tenants["amount_relativity"].null_count() == 1
    assert tenants["losses"].is_null().all()


def test_years_that_end_in_another_month_keep_nothing():
    assert carried("experience", date(2014, 12, 31))["house_years"].is_null().all()
    assert carried("prior_link_ratios", date(2014, 12, 31)).is_empty()


def test_the_selected_link_ratios_become_the_prior_ones():
    selected = example("homeowners").table("development_factors")["selected"].drop_nulls()
    assert carried("prior_link_ratios")["link_ratio"].to_list() == selected.to_list()

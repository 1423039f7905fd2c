import polars as pl
import pytest

from ratemaking_assets.lines import line_names
from support.reviews import example, row


def flagged(review, name):
    return review.flagged(next(each for each in review.line.warnings if each.name == name))


def test_a_selection_stands_beside_its_indication():
    lae = row(example("homeowners").table("selected_values"), segment="homeowners")
    assert (lae["name"], lae["indicated"], lae["selected"]) == ("lae_ratio", 0.146, 0.145)


def test_sensitivity_is_what_taking_the_selection_away_gives(homeowners):
    homeowners.select("lae_ratio", "homeowners", None, 0.25)
    selected = row(homeowners.table(), segment="total")["filed_change"]
    lae = row(homeowners.table("sensitivity"), segment="homeowners")
    homeowners.drop("selections", segment="homeowners")
    indicated = row(homeowners.table(), segment="total")["filed_change"]
    assert (lae["basis"], lae["alternative_change"]) == ("indicated", indicated)
    assert lae["filed_move"] == pytest.approx(selected - indicated, abs=0.001)
    assert lae["filed_move"] == pytest.approx(1.07 * (1.25 / 1.146 - 1), abs=0.002)


def test_a_filed_change_moves_only_the_filed_total(homeowners):
    homeowners.select("filed_change", "owners", None, 0.05)
    moved = row(homeowners.table("sensitivity"), name="filed_change")
    assert moved["indicated_move"] == 0
    assert moved["filed_move"] == pytest.approx(-0.021 * 389_560_715 / 406_003_602)


def test_a_selection_equal_to_its_indication_is_moved_by_its_step(homeowners):
    homeowners.select("tail_factor", "owners", None, 1)
    tail = row(homeowners.table("sensitivity"), name="tail_factor")
    assert (tail["basis"], tail["alternative"]) == ("step", 0.99)
    assert tail["filed_move"] == pytest.approx(0.01, abs=0.002)


@pytest.mark.parametrize("line", line_names())
def test_every_selection_of_the_examples_has_a_sensitivity(line):
    sensitivity = example(line).table("sensitivity")
    assert sensitivity["filed_move"].count() == len(example(line).table("selections"))


def test_an_outlying_link_ratio_is_warned_of_until_it_is_excluded(homeowners):
    homeowners.scale("triangles", "losses", 1.3, segment="owners", accident_year=2012, age=27)
    outliers = flagged(homeowners.open(), "outlying_link_ratio").filter(segment="owners")
    assert outliers.select("accident_year", "age").rows() == [(2012, 15)]
    homeowners.select("excluded_link_ratio", "owners", "2012|15", 1)
    assert flagged(homeowners.open(), "outlying_link_ratio").filter(segment="owners").is_empty()


def test_a_poor_fit_and_a_large_change_are_warned_of(homeowners):
    names = ("poor_trend_fit", "large_territory_change")
    assert all(flagged(example("homeowners"), name).is_empty() for name in names)
    homeowners.set(
        "indices", "value", 115, series="consumer_prices_contents", period_end="2015-03-31"
    )
    homeowners.scale("territory_experience", "five_year_loss_cost", 2, territory="04")
    review = homeowners.open()
    fits, changes = (flagged(review, name) for name in names)
    assert fits["index"].to_list() == ["contents"]
    assert "04" in changes["territory"]


def test_a_default_is_not_called_an_indication():
    review = example("homeowners")
    for table in ("selected_values", "sensitivity"):
        assert row(review.table(table), name="loss_trend_adjustment")["basis"] == "default"
        assert row(review.table(table), segment="homeowners")["basis"] == "indicated"


def test_an_effect_of_0_says_why(homeowners):
    homeowners.select("filed_change", "condominium", None, 0.05)
    table = homeowners.table("sensitivity")
    hidden = row(table, name="loss_trend_adjustment")
    assert (hidden["filed_move"], hidden["indicated_move"] != 0) == (0, True)
    assert "The filed change is selected" in hidden["note"]
    assert "does not enter" in row(table, name="water_backup_relativity")["note"]
    assert (
        "ends at “Loss adjustment expense"
        in row(table, name="lae_ratio", segment="water_backup")["note"]
    )
    assert table.filter(pl.col("filed_move") != 0)["note"].is_null().all()


def test_weights_tempering_and_standards_are_listed_as_judgment(homeowners):
    homeowners.setting("excess.cap_multiple", None)
    listed = homeowners.table("judgment_settings")
    values = {setting: (value, basis) for setting, value, basis, _ in listed.rows()}
    assert values["experience.year_weights"] == ("[0.1, 0.15, 0.2, 0.25, 0.3]", "set")
    assert values["trend.amount_tempering.owners"] == ("0.7", "set")
    assert values["credibility.statewide_standard.tenants"] == ("285000", "set")
    assert values["excess.cap_multiple"] == ("5", "default")
    assert "effective_date" not in values


def test_a_triangle_left_from_an_older_review_is_warned_of(homeowners):
    assert flagged(homeowners.open(), "stale_triangle").is_empty()
    homeowners.set("triangles", "accident_year", pl.col("accident_year").cast(int) - 1)
    assert flagged(homeowners.open(), "stale_triangle")["months_behind"].to_list() == [24] * 3


def test_a_present_factor_or_a_carried_trend_is_a_default_and_no_indication():
    chosen = example("rate_review").table("selected_values")
    bases = {
        name: row(chosen.filter(name=name).head(1))["basis"]
        for name in ("relativity", "prospective_loss_trend", "loss_trend")
    }
    assert bases == {
        "relativity": "default",
        "prospective_loss_trend": "default",
        "loss_trend": "indicated",
    }


def test_a_severity_trend_says_why_it_moves_nothing_on_supplied_losses():
    notes = example("commercial_property").table("sensitivity").filter(name="severity_trend")
    assert notes["note"].str.contains("already trended for severity").all()

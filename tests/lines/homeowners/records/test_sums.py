"""Homeowners rules for records, on small cases worked out apart from the code."""

import polars as pl
import pytest

from support.records import beside_planted, sample
from support.reviews import ratemaking, row


def factor(review, table, **keys):
    return row(review.table(table), **keys)["factor"]


def test_a_policy_is_rated_by_every_factor(book):
    book.policies(
        {"county": "allegheny", "city": "PITTSBURGH", "form": "2", "families": "3"}
        | {"construction": "masonry", "protection_class": "8B", "amount_of_insurance": 300_000}
    )
    protection = factor(
        book,
        "protection_construction_factors",
        protection_group="C",
        construction="masonry",
        protection_class="8B",
    )
    assert book.only("territory") == "34"
    assert book.only("aggregate_loss_costs") == pytest.approx(
        108.80 * 4.091 * 0.75 * 1.30 * protection
    )


@pytest.mark.parametrize(
    ("county", "city", "territory"),
    [("Erie", "Erie", "36"), ("Erie", "Corry", "37"), ("Erie", "Pittsburgh", "37")],
)
def test_a_city_is_rated_apart_only_in_its_own_county(book, county, city, territory):
    book.policies({"county": county, "city": city})
    assert book.only("territory") == territory


@pytest.mark.parametrize(
    ("amount", "key_factor"),
    [(5000, 0.876), (16_500, 0.879 + 0.011 / 4), (18_000, 0.890), (450_500, 4.091 + 150.5 * 0.005)],
)
def test_the_key_factor_is_interpolated_and_extended(book, amount, key_factor):
    book.policies({"amount_of_insurance": amount})
    assert book.only("key_factor_years") == pytest.approx(key_factor)


def test_form_and_families_do_not_rate_tenants(book):
    book.policies({"segment": "tenants", "form": "4", "amount_of_insurance": 20_000})
    assert book.only("aggregate_loss_costs") == pytest.approx(book.only("base_loss_costs"))


def test_an_unknown_code_is_named_by_its_column(book):
    faults = {
        "segment": "boats",
        "county": "Atlantis",
        "construction": "straw",
        "protection_class": "11",
        "form": None,
        "families": "5",
        "deductible": "1000.0",
    }
    book.policies(*({"policy_id": column, column: value} for column, value in faults.items()))
    assert dict(book.table("rejected_records").select("column", "value").rows()) == faults


def test_losses_are_brought_to_the_base_deductible_by_peril(book):
    book.write("deductible_factors", "segment,deductible,factor\nowners,1000,1.1")
    book.policies({"deductible": 100}, {"policy_id": "P2", "deductible": 1000})
    book.claims(
        {"cause": "hail"},
        {"claim_id": "below the base", "paid": 300},
        {"claim_id": "water", "policy_id": "P2", "cause": "freezing", "paid": 2000},
        {"claim_id": "liability", "policy_id": "P2", "cause": "liability", "paid": 50},
        {"claim_id": "closed", "paid": None, "reserve_change": 900},
        {"claim_id": "closed", "paid": None, "reserve_change": -900},
    )
    expected = {
        "reported_losses": 3350,
        "losses": 600 + 0 + 2200 + 50,
        "wind_losses": 600,
        "water_losses": 2200,
        "claims": 3,
        "liability_claims": 1,
    }
    assert book.table("record_experience").select(*expected).to_dicts() == [expected]


def test_hurricane_losses_give_way_to_the_models_and_only_then(book):
    book.policies({"zip_code": "17325"}, {"policy_id": "P2", "zip_code": "99999"})
    book.claims({"cause": "hurricane"})
    assert (book.only("wind_losses"), book.only("hurricane_losses")) == (1000, 0)
    book.write(
        "damage_ratios",
        "zip_code,construction,coverage,damage_ratio\n"
        "17325,frame,building,0.0002\n17325,frame,contents,0.0001\n",
    )
    assert "no weights for owners" in book.refusal("record_experience")
    contents = {"contents": 1}
    weights = {"owners": {"building": 1, "contents": 0.5}}
    book.setting(
        "hurricane.coverage_weights", weights | {"tenants": contents, "condominium": contents}
    )
    assert (book.only("wind_losses"), book.only("hurricane_losses")) == (0, pytest.approx(15))
    outcomes = book.table("record_reconciliation")
    assert row(outcomes, outcome="excluded_by_rule", detail="hurricane")["losses"] == 1000
    assert row(outcomes, outcome="unknown_code", detail="zip_code")["rows"] == 1


def test_the_territories_add_up_to_the_states_smoothed_losses(synthetic):
    synthetic.setting("rounding", "none")
    review = synthetic.open()
    smoothed = (pl.col("other_losses") + pl.col("wind_provision")).sum()
    territories = review.table("territory_projections").group_by("segment", "year").agg(smoothed)
    state = review.table("experience_ratios").join(territories, on=["segment", "year"])
    assert state["other_losses"].to_list() == pytest.approx(state["smoothed_losses"].to_list())


def test_development_reaches_the_relativities(synthetic):
    before = synthetic.table("relativities")["indicated_relative_factor"]
    synthetic.write("selections", "name,segment,key,value,reason\nlink_ratio,owners,15,2,A test.")
    assert not synthetic.table("relativities")["indicated_relative_factor"].equals(before)


def test_a_territory_without_policies_moves_with_the_state(synthetic):
    territories = synthetic.read("territories")
    new = territories.filter(territory="05").with_columns(territory=pl.lit("06"))
    synthetic.write("territories", territories.vstack(new))
    definitions = synthetic.read("territory_definitions").write_csv()
    synthetic.write("territory_definitions", definitions + "Omega,,06\n")
    filed = row(synthetic.table("filed_loss_costs"), segment="owners", territory="06")
    assert filed["filed_relative_factor"] == 1


def test_a_large_sample_recovers_what_was_planted(tmp_path):
    review = sample("homeowners", tmp_path, 1_500_000).open()
    counts = review.table("territory_projections").join(
        review.table("record_experience"), on=["segment", "territory", "year"]
    )
    # A claim's cost varies about as much as its mean, so n claims err by √(2 / n).
    error = (2 / pl.col("claims").sum()).sqrt().alias("error")
    for exhibit, column, keys, offset in (
        ("summary", "indicated_change", ["segment"], 1),
        ("relativities", "indicated_relative_factor", ["segment", "territory"], 0),
        ("filed_loss_costs", "filed_loss_cost", ["segment", "territory"], 0),
    ):
        found = beside_planted(review, exhibit).join(counts.group_by(keys).agg(error), on=keys)
        miss = (pl.col(column) + offset) / (pl.col(f"{column}_planted") + offset) - 1
        assert found.filter(miss.abs() > 3 * pl.col("error")).select(*keys, miss).rows() == []


def test_a_sample_is_seeded_marked_and_never_written_over(drawn, tmp_path):
    def claims(review):
        return pl.read_parquet(review.path / "claims")

    assert claims(sample("homeowners", tmp_path / "same", 30_000)).equals(claims(drawn))
    other = sample("homeowners", tmp_path / "other", 30_000, "--seed", 2)
    assert not claims(other).equals(claims(drawn))
    assert len(pl.read_parquet(drawn.path / "policies")) == 30_000
    assert (drawn.path / "review.toml").read_text().startswith("# SYNTHETIC")
    again = ratemaking("sample", "homeowners", "--out", tmp_path / "same")
    assert again.exit_code == 1
    assert "it is not empty" in again.stderr
    assert ratemaking("sample", "boats", "--out", tmp_path).exit_code == 2


def test_a_state_needs_no_class_factors_and_no_city_rated_apart(book):
    book.file("class_factors").unlink()
    definitions = book.read("territory_definitions").with_columns(
        county=pl.concat_str("county", "city", ignore_nulls=True), city=None
    )
    book.write("territory_definitions", definitions)
    book.policies({"form": None, "city": "Gettysburg"})
    assert book.only("aggregate_loss_costs") == pytest.approx(95.23)


def test_policies_need_their_rating_tables(book):
    book.file("key_factors").unlink()
    assert "key_factors: no row for segment owners" in book.refusal("record_reconciliation")


def test_a_small_sample_comes_with_a_warning(tmp_path):
    for rows, is_small in ((4_999, True), (5_000, False)):
        drawn = ratemaking(
            "sample", "homeowners", "--policies", rows, "--out", tmp_path / str(rows)
        )
        assert drawn.exit_code == 0
        assert ("Warning: under 5,000 rows" in drawn.stderr) == is_small


def test_damage_ratios_are_weighted_by_territory_and_dwelling_type(book):
    elsewhere = {"policy_id": "P2", "zip_code": "17325", "county": "Berks"}
    book.policies({"zip_code": "17325"}, elsewhere)
    book.write(
        "damage_ratios",
        "zip_code,construction,dwelling_type,coverage,damage_ratio\n"
        "17325,frame,house,building,0.0002\n17325,frame,house,contents,0.0001\n"
        "17325,frame,apartment,building,0.0004\n17325,frame,apartment,contents,0.0003\n",
    )
    book.write(
        "territory_coverage_weights", "segment,territory,coverage,weight\nowners,33,contents,0.7\n"
    )
    forms = ("owners", "tenants", "condominium")
    book.setting(
        "hurricane.coverage_weights", {form: {"building": 1, "contents": 0.5} for form in forms}
    )
    assert "dwelling_weights has no weights for owners" in book.refusal("record_experience")
    book.setting(
        "hurricane.dwelling_weights", {form: {"house": 0.75, "apartment": 0.25} for form in forms}
    )
    losses = dict(book.table("record_experience")["territory", "hurricane_losses"].rows())
    building, contents = 0.75 * 0.0002 + 0.25 * 0.0004, 0.75 * 0.0001 + 0.25 * 0.0003
    assert losses["33"] == pytest.approx(60_000 * (building + 0.7 * contents))
    assert losses["32"] == pytest.approx(60_000 * (building + 0.5 * contents))

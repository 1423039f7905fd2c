"""Acknowledgements, and the checks that every table gets without a declaration."""

import json
from datetime import date
from types import ModuleType

import polars as pl
import pytest

from ratemaking_assets.checks import warning_checks, warning_table
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.graph import Input, Line, Review
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table
from support.reviews import ratemaking
from support.warnings import place, raised, summarized


def checked(review):
    rows = json.loads(ratemaking("check", review.path, "--format", "json").stdout)
    return {row["id"]: row for row in rows if row["id"]}


def test_an_acknowledgement_holds_until_the_figure_changes(texas):
    texas.set("expenses", "lae", 4_269_024, year=2023)
    [warning] = raised(texas, "unusual_figure")
    texas.write("acknowledgements", f"warning,reason\n{warning.id},A one-time recovery.")
    *others, last = checked(texas).values()
    assert (last["id"], last["severity"]) == (warning.id, "acknowledged")
    assert (last["reason"], last["value"]) == ("A one-time recovery.", 4_269_024)
    assert {row["severity"] for row in others} == {"warning"}
    assert "4,269,024" not in ratemaking("preview", texas.path, "lae_factors").stderr

    texas.set("expenses", "lae", 426_902, year=2023)
    names = [row["id"][:-7] for row in checked(texas).values() if row["severity"] == "warning"]
    assert {"unusual_figure", "unmatched_acknowledgement"} <= set(names)


def test_an_acknowledgement_needs_a_reason(texas):
    texas.write("acknowledgements", "warning,reason\nunusual_figure_123456,")
    assert "column reason: it is blank" in texas.refusal("acknowledgements")


def test_the_table_of_warnings_has_a_row_for_each():
    warnings = raised(summarized("texas"))
    assert warning_table(warnings)["id"].to_list() == [warning.id for warning in warnings] != []


@pytest.mark.parametrize("name", line_names())
def test_every_check_is_described_and_reads_tables_of_its_line(name):
    line = get_line(name)
    for check in warning_checks(line):
        assert check.description, check.name
        assert {check.table, *check.reads} <= set(line.nodes), check.name


def test_a_new_table_is_checked_without_a_declaration(texas):
    class Commissions(Table):
        """Commissions by year."""

        year: int = f.experience_year()
        paid: float = f.dollars("Commissions paid.")

    module = ModuleType("commissions")
    module.COMMISSIONS = Input("commissions", Commissions)
    line = Line("new", settings=get_line("homeowners").settings, modules=[module])
    texas.write("commissions", "year,paid\n2022,100\n2023,1100\n2024,121\n2025,133")
    [warning] = raised(Review(line, ReviewFolder.at(texas.path)), "unusual_figure")
    assert place(warning) == ("commissions.csv", (3,), "paid")


def test_rows_of_a_segment_that_nothing_uses(texas):
    history = texas.read("excess_history")
    more = history.with_columns(segment=pl.lit("HO-4"))
    texas.write("excess_history", pl.concat([history, more]))
    review = texas.open()
    review.tables()
    [warning] = raised(review, "unused_table")
    assert dict(warning.problem.where) == {"segment": "ho_4"}


def test_a_table_that_only_records_need(texas):
    texas.write("deductible_factors", "segment,deductible,factor\nHO-4,1000,1.1")
    [warning] = raised(texas, "unused_table")
    assert "deductible_factors.csv: nothing in this review uses it, since there" in str(warning)


def test_regional_trend_data_without_a_region(personal_auto):
    personal_auto.setting("trend.region", None)
    personal_auto.drop("selections", name="multistate_trend")
    review = personal_auto.open()
    review.problems([name for name in review.line.nodes if "trend" in name])
    [warning] = raised(review, "unused_table")
    assert warning.problem.table == "regional_trend_data"


@pytest.mark.parametrize(
    ("setting", "value", "check"),
    [
        ("prior_effective_date", date(2015, 10, 1), "unlikely_date"),
        ("development.evaluation_date", date(2027, 3, 31), "unlikely_date"),
        ("policy_months", 1, "unlikely_date"),
        ("experience.year_weights", [0.3, 0.25, 0.2, 0.15, 0.1], "unlikely_year_weights"),
        ("credibility.statewide_standard", {"HO-3": 240, "HO-4": 2e5}, "unlikely_setting"),
    ],
)
def test_an_unlikely_setting(texas, setting, value, check):
    texas.setting(setting, value)
    [warning] = raised(texas, check)
    assert setting in str(warning)


def test_tables_that_end_early_or_in_the_future(texas):
    texas.drop("pure_premiums", period_end="2025-12-31")
    texas.set("expenses", "year", pl.col("year").cast(int) - 3)
    texas.write("rate_changes", "segment,effective_date,change\nHO-3,2032-01-01,0.05")
    tables = {warning.problem.table for warning in raised(texas, "unlikely_period")}
    assert tables == {"pure_premiums", "expenses", "rate_changes"}

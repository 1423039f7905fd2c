"""Data that are odd but real give a result and a warning."""

import polars as pl
import pytest

from support.warnings import edited, raised, summarized

AUTO, PROPERTY = "personal_auto", "commercial_property"
HO_4 = {"segment": "ho_4"}


@pytest.mark.parametrize(
    ("line", "table", "columns", "keys"),
    [
        ("texas", "triangles", ["losses"], {**HO_4, "accident_year": 2016, "age": 15}),
        ("texas", "triangles", ["losses"], {**HO_4, "accident_year": 2024, "age": 27}),
        ("texas", "experience", ["losses"], {**HO_4, "year": 2022}),
        ("texas", "experience", ["wind_losses"], {"segment": "ho_3", "year": 2022}),
        ("texas", "excess_history", ["wind_losses"], {"year": 2010}),
        ("texas", "territory_experience", ["five_year_loss_cost"], {**HO_4, "territory": "01"}),
        (AUTO, "experience", ["losses"], {"segment": "uninsured_motorists", "year": 2013}),
        (AUTO, "territory_experience", ["experience_loss_cost"], {"territory": "10"}),
        (AUTO, "excess_history", ["wind_and_water_losses"], {"year": 1991}),
        (PROPERTY, "excess_history", ["losses"], {"segment": "basic_group_2", "year": 1960}),
        (
            PROPERTY,
            "experience",
            ["incurred_losses", "trended_losses", "normal_losses", "smoothed_losses"],
            {"segment": "basic_group_1", "year": 2014},
        ),
        (
            PROPERTY,
            "cell_experience",
            ["experience_ratio"],
            {"segment": "basic_group_1", "territory": "01", "policy_type": "10", "class": "06"},
        ),
    ],
)
def test_a_net_negative_amount(line, table, columns, keys):
    negative = [(-0.01 * pl.col(columns[0])).alias(column) for column in columns]
    review = edited(summarized(line), table, *negative, **keys)
    assert review.problems(["summary"]) == []
    assert {warning.problem.table for warning in raised(review, "negative_amount")} == {table}


@pytest.mark.parametrize(("year", "warnings"), [(2010, 0), (2013, 1)])
def test_a_quarter_without_claims(year, warnings):
    none = pl.lit(None).alias("claim_cost"), pl.lit(0).alias("frequency")
    keys = {"segment": "property_damage", "period_end": pl.date(year, 9, 30)}
    review = edited(summarized(AUTO), "trend_data", *none, **keys)
    assert review.problems(["summary"]) == []
    assert len(raised(review, "quarter_without_claims")) == warnings


def test_a_property_territory_that_loses_its_cells(commercial_property):
    commercial_property.drop("cell_experience", territory="02")
    review = commercial_property.open()
    assert review.problems(["summary"]) == []
    [warning] = raised(review, "territory_without_exposure")
    assert warning.problem.rows == (3,)

"""Published indications, from their raw inputs and selections. The books round at most steps."""

import polars as pl
import pytest

from support.cells import review_disagreements
from support.rate_reviews import write_review
from support.reviews import ROOT, row

TEXTBOOK = ROOT.parent / "shared" / "textbook"
pytestmark = pytest.mark.skipif(not TEXTBOOK.is_dir(), reason="the published tables are absent")
EX_HIGH_LOW = {"exclude_high_low": True}
QUARTER_END = pl.date("year", 3 * pl.col("quarter"), 1).dt.month_end().alias("period_end")


class Case:
    """`case.name` is a table, and `case["name"]` a scalar."""

    def __init__(self, name):
        self.folder = TEXTBOOK / name

    def __getattr__(self, table):
        return pl.read_csv(self.folder / f"{table}.csv", infer_schema_length=None)

    def __getitem__(self, name):
        return row(self.scalars, name=name)["value"]

    def cells(self, measure, column="losses"):
        own = self.triangles.filter(measure=measure)
        return own.select(
            pl.col("year").alias("accident_year"), "age", pl.col("value").alias(column)
        )

    def common(self):
        """The tables that two or three of the cases print in one way."""
        expenses = self.expenses.rename({"category": "provision"})
        shares = expenses.select("provision", "^fixed_share$").unique(maintain_order=True)
        profit = pl.DataFrame({"provision": "profit", "ratio": self["profit"]})
        return {
            "provisions": pl.concat([shares, profit], how="diagonal"),
            "underwriting_expenses": expenses.select(
                "provision", "year", "expense", "premium", "^exposure$"
            ),
        }

    def reported_and_ulae(self):
        return {
            "triangles": self.triangle.select(accident_year="year", age="age", losses="reported"),
            "expenses": self.ulae.select(
                "year", group=pl.lit("all"), losses="paid_loss", lae="paid_ulae"
            ),
        }

    def link_selections(self, last_age=None):
        chosen = self.development.filter(pl.col("age").ne_missing(last_age), kind="selected")
        for measure, age, factor in chosen["measure", "age", "factor"].iter_rows():
            yield "link_ratio", f"{measure}|{age}".removeprefix("reported|"), factor

    def changes(self):
        return self.rate_changes.select("change", effective_date="effective")


def checked(folder):
    review = folder.open()
    assert review_disagreements(review) == []
    return review


def assert_selections_are_rounded_averages(review):
    averages = review.table("link_ratio_averages")
    assert averages["indicated"].to_list() == pytest.approx(
        averages["selected"].to_list(), abs=0.00101
    )


def test_auto(tmp_path):
    case = Case("auto")
    premium = case.premium_trend_data.select(QUARTER_END, "written_premium", "written_exposure")
    losses = case.loss_trend_data.select(
        QUARTER_END, "exposure", claims="closed_claims", losses="paid"
    )
    review = checked(
        write_review(
            tmp_path,
            2015,
            {
                "effective_date": "2017-01-01",
                "policy_months": 6,
                "development": {"evaluation_date": "2016-03-31", **EX_HIGH_LOW},
                "premium": {"trend": "two_step"},
                "trend": {"windows": [4, 6, 8, 12, 16, 20]},
                "credibility": {"complement": "last_indication"},
            },
            [
                ("loss_trend", None, -0.005),
                ("prospective_loss_trend", None, 0.005),
                ("premium_trend", None, 0.02),
            ],
            experience=case.indication.select(
                "year",
                "earned_premium",
                exposure=case.premium_trend["earned_exposure"],
                claims=pl.lit(case["claims"] / 5),  # only their total is printed
            ),
            rate_changes=case.changes(),
            trend_data=premium.join(losses, "period_end", "left"),
            prior_revisions={
                "effective_date": "2016-01-01",
                "indicated_change": case["last_indicated"],
                "filed_change": case["last_taken"],
            },
            **case.common(),
            **case.reported_and_ulae(),
        )
    )
    factors = review.table("on_level_premiums")["on_level_factor"].to_list()
    assert factors == pytest.approx(case.on_level["factor"].to_list(), abs=2e-4)
    fits = review.table("trend_fits")
    for printed in case.loss_trend_fits.to_dicts():
        for series in ("frequency", "severity", "pure_premium"):
            fit = row(fits, series=series, points=printed["points"])
            # The book fits frequencies that it has rounded to three digits.
            assert fit["annual_change"] == pytest.approx(printed[series], abs=2e-3)
    [found] = review.table("loss_ratio_indications").to_dicts()
    assert found["loss_ratio"] == pytest.approx(case["loss_ratio"], abs=5e-4)
    assert found["complement"] == pytest.approx(case["complement"], abs=5e-4)
    assert review.table("summary")["indicated_change"][-1] == pytest.approx(
        case["weighted"], abs=5e-4
    )


def test_homeowners(tmp_path):
    case = Case("homeowners")
    # The book stops at an average rate. The state's premium only turns that into a change.
    premium = row(case.expenses, category="taxes", year=2015)["premium"]
    review = checked(
        write_review(
            tmp_path,
            2015,
            {
                "effective_date": "2017-01-01",
                "development": {"evaluation_date": "2016-03-31", **EX_HIGH_LOW},
                "indication": {"method": "pure_premium"},
                "catastrophes": {"in_experience": False},
                "expenses": {"fixed_per": "exposure"},
            },
            [
                ("link_ratio", 63, 1),
                ("link_ratio", 75, 1),
                ("loss_trend", None, 0.02),
                ("prospective_loss_trend", None, 0.04),
                ("complement_pure_premium", None, case["regional_pure_premium"]),
                ("exposure_growth", None, case["exposure_growth"]),
                ("expense_trend", None, case["expense_trend"]),
            ],
            line="homeowners",
            experience=case.indication.select(
                "year",
                "exposure",
                losses="reported_loss",
                claims=pl.lit(case["claims"] / 5),
                earned_premium=pl.when(year=2015).then(premium),
            ),
            catastrophe_losses=case.catastrophes.select(
                "year", peril=pl.lit("wind"), losses="cat_loss"
            ),
            catastrophe_history=case.catastrophes.select(
                "year", amount_of_insurance=1000 * pl.col("aiy_thousands")
            ),
            modeled_losses={
                "peril": "hurricane",
                "pure_premium": case["modeled_cat"],
                "lae_ratio": 0,
            },
            reinsurance={name: case[name] for name in ("ceded_premium", "recoveries")},
            **case.common(),
            **case.reported_and_ulae(),
        )
    )
    wind = row(review.table("catastrophe_loads"), peril="wind")
    assert wind["future_amount"] == pytest.approx(case["average_aiy"], rel=1e-3)
    assert wind["pure_premium"] == pytest.approx(
        case["non_modeled_cat"], abs=0.001 * case["average_aiy"]
    )
    [found] = review.table("pure_premium_indications").to_dicts()
    assert found["reinsurance_cost"] == pytest.approx(case["reinsurance"], abs=0.01)
    assert found["fixed_expense"] == pytest.approx(case["fixed"], abs=0.02)
    assert found["indicated_rate"] == pytest.approx(case["rate"], abs=0.25)


def test_medical_malpractice(tmp_path):
    case = Case("medical_malpractice")
    tables, chosen = case.common(), case.expenses.select("category", "selected_ratio").unique()
    ulae = case.ulae.select(
        "year", provision=pl.lit("ulae"), expense="paid_ulae", premium="earned_premium"
    )
    for name, more in (
        ("underwriting_expenses", ulae),
        ("provisions", ulae[:1, "provision"].to_frame()),
    ):
        tables[name] = pl.concat([tables[name], more], how="diagonal")
    review = checked(
        write_review(
            tmp_path,
            2014,
            {
                "effective_date": "2016-05-01",
                "development": {
                    "evaluation_date": "2015-09-30",
                    "average": "volume",
                    "expected_years": [2010, 2011],
                    "at_least_reported": True,
                },
                "credibility": {"full_claims": case["full_credibility"]},
            },
            [
                *(("paid_chain_ladder_weight", year, 0.5) for year in (2010, 2011)),
                *(("bornhuetter_ferguson_weight", year, 0.5) for year in (2012, 2013)),
                ("bornhuetter_ferguson_weight", 2014, 1),
                ("expected_loss_ratio_trend", None, 0.133),
                *(("provision", *pair) for pair in chosen.iter_rows()),
                ("loss_trend", None, 0.089),
                ("complement", None, case["countrywide_change"]),
            ],
            experience=case.indication.select("year", "earned_premium"),
            rate_changes=case.changes(),
            triangles=case.cells("reported"),
            paid_triangles=case.cells("paid"),
            claim_triangles=case.cells("count", "claims"),
            **tables,
        )
    )
    selected = review.table("ultimate_losses")["ultimate_losses"].tail(5).to_list()
    assert selected == pytest.approx(case.indication["ultimate"].to_list(), rel=2e-3)
    [found] = review.table("loss_ratio_indications").to_dicts()
    assert found["credibility"] == pytest.approx(case["credibility"], abs=5e-4)
    assert found["full_credibility_change"] == pytest.approx(case["indicated"], abs=0.004)
    assert found["indicated_change"] == pytest.approx(case["weighted"], abs=0.002)


def test_workers_compensation(tmp_path):
    case = Case("workers_compensation")

    def diagonal(table, column, name, component=None):
        age = 12 * (2017 - pl.col("year"))
        cells = table.select(pl.col(column).alias(name), accident_year="year", age=age)
        return cells.with_columns(component=pl.lit(component, pl.String))

    def changes(table, component, change, share=None):
        day = pl.col("year").replace("Projected", "2017") + "-01-01"
        labels = {"component": pl.lit(component), "reason": pl.lit(change)}
        return table.select(effective_date=day, change=change, share=share, **labels)

    indemnity, medical, fees = case.indemnity_benefits, case.medical_benefits, pl.col("fee_share")
    is_alae = pl.col("measure") == "alae"
    names = ["general", "other_acquisition", "taxes", "commission", "profit"]
    review = checked(
        write_review(
            tmp_path,
            2016,
            {
                "effective_date": "2017-07-01",
                "development": {"evaluation_date": "2016-12-31", **EX_HIGH_LOW},
                "premium": {"loss_cost_multiplier": case["current_multiplier"]},
            },
            [
                *case.link_selections(),
                ("tail_factor", "medical", 1.005),
                ("tail_factor", "alae", 1.005),
                ("loss_trend", None, 0),  # the benefit changes include it
                ("exposure_trend", None, 0.03),
                ("expected_modification", None, 0.97),
                ("lae_ratio", None, case["ulae"]),
                ("loss_modification", None, case["loss_cost_difference"]),
            ],
            experience=case.premium.select(
                "year",
                earned_premium="loss_cost_premium",
                exposure_change="payroll_change",
                modification="historical_mod",
            ),
            triangles=pl.concat(
                diagonal(getattr(case, part), "reported", "losses", part)
                for part in ("indemnity", "medical")
            ),
            alae_triangles=diagonal(case.alae, "paid_alae", "alae"),
            supplied_link_ratios=case.link_ratios.select(
                "age",
                component=pl.when(~is_alae).then("measure"),
                measure=pl.when(is_alae).then("measure"),
                accident_year="year",
                link_ratio="factor",
            ),
            benefit_changes=pl.concat(
                [
                    changes(indemnity, "indemnity", "benefit_change"),
                    changes(indemnity, "indemnity", "wage_effect"),
                    changes(medical, "medical", "fee_change", fees),
                    changes(medical, "medical", "other_change", 1 - fees),
                ],
                how="vertical_relaxed",
            ),
            provisions={"provision": names, "ratio": [case[name] for name in names]},
        )
    )
    assert_selections_are_rounded_averages(review)
    assert review.table("lae_factors")["alae_ratio"].item() == pytest.approx(case["alae"], abs=5e-4)
    [found] = review.table("loss_cost_multipliers").to_dicts()
    assert found["loss_cost_change"] == pytest.approx(case["loss_cost_change"], abs=1e-3)
    assert found["indicated_multiplier"] == pytest.approx(case["proposed_multiplier"], abs=1e-3)
    assert found["rate_change"] == pytest.approx(case["company_change"], abs=1e-3)
    assert review.table("summary")["indicated_change"][-1] == pytest.approx(found["rate_change"])


def test_ultimates_by_each_method(tmp_path):
    case = Case("ultimates")
    premium = case.cape_cod.select("year", "earned_premium")
    ratios = (case.bf["expected"] / premium["earned_premium"]).round(2)
    review = checked(
        write_review(
            tmp_path,
            2007,
            {
                "effective_date": "2008-07-01",
                "rounding": "filing",
                "development": {
                    "evaluation_date": "2007-12-31",
                    "average_years": 3,
                    "compare_methods": True,
                },
            },
            [
                *case.link_selections(last_age=120),
                ("tail_factor", "paid", 1.002),
                ("loss_trend", None, 0),
                *(
                    ("expected_loss_ratio", *pair)
                    for pair in zip(premium["year"], ratios, strict=True)
                ),
            ],
            experience=premium,
            triangles=case.cells("reported"),
            paid_triangles=case.cells("paid"),
            provisions={"provision": "profit", "ratio": 0.05},
        )
    )
    assert_selections_are_rounded_averages(review)
    assert review.table("expected_losses")["cape_cod_ratio"][0] == pytest.approx(0.695, abs=5e-4)
    found = review.table("ultimate_losses")
    for method, printed in {
        "chain_ladder": case.chain_ladder["reported_ultimate"],
        "paid_chain_ladder": case.chain_ladder["paid_ultimate"],
        "bornhuetter_ferguson": case.bf["reported_ultimate"],
        "paid_bornhuetter_ferguson": case.bf["paid_ultimate"],
        "cape_cod": case.cape_cod["ultimate"],
    }.items():
        assert found[method].to_list() == pytest.approx(printed.to_list(), rel=2e-5), method


def test_mack(tmp_path):
    case = Case("mack")
    age = 12 * (pl.col("development") - pl.col("origin") + 1)
    review = checked(
        write_review(
            tmp_path,
            2010,
            {
                "effective_date": "2011-07-01",
                "development": {"evaluation_date": "2010-12-31", "average": "volume"},
            },
            [("loss_trend", None, 0)],
            experience={"year": range(2006, 2011), "earned_premium": 8e6},
            triangles=case.triangle.select(accident_year="origin", age=age, losses="values"),
            provisions={"provision": "profit", "ratio": 0.05},
        )
    )
    found = review.table("standard_errors")[1:]
    for column in ("reserve", "standard_error"):
        assert found[column].to_list() == pytest.approx(case.answers[column].to_list(), abs=0.51)
    by_year = review.table("ultimate_losses")["standard_error"].to_list()
    assert by_year == pytest.approx([0, *case.answers["standard_error"][:-1]], abs=0.51)

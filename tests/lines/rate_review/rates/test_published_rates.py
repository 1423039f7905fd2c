"""The published cases, from their raw inputs."""

import polars as pl
import pytest

from ratemaking_assets.lines import open_review
from support.rating import premiums, rate_review, shared, steps, textbook
from support.reviews import ratemaking, row

TEXT = {"infer_schema": False}


def scalars(case):
    return dict(textbook(case, "scalars").select("name", "value").iter_rows())


def levels(variable, table, value="factor"):
    first, second = table.columns[:2]
    return table.select(variable=pl.lit(variable), level=pl.col(first).cast(str), **{value: second})


def test_the_folder_with_policies(tmp_path):
    folder, out = shared("rate_review", "with_policies"), tmp_path / "premiums.csv"
    assert ratemaking("rate", folder, "--out", out).exit_code == 0
    written = pl.read_csv(out)
    assert written.columns[0] == "policy_id"
    assert written.drop("policy_id").sum().row(0) == pytest.approx((168359, 178461, 176503), abs=1)
    assert (
        row(open_review(folder).table("premium_impact"), segment="total")["capped_policies"] == 52
    )


def test_the_rating_manual(tmp_path):
    case, given = "rating_manual", scalars("rating_manual")
    protection = textbook(case, "protection", **TEXT).unpivot(index="protection_class")
    beyond = pl.DataFrame([["each additional 15"], [str(given["each_additional_15"])]])
    amounts = [levels("amount_thousands", of) for of in (textbook(case, "aoi", **TEXT), beyond)]
    factors = [
        pl.concat(amounts).with_columns(interpolate=pl.lit("yes")),
        *(levels(of, textbook(case, of, **TEXT)) for of in ("territory", "tier", "deductible")),
        protection.select(
            variable=pl.lit("protection_class|construction"),
            level=pl.concat_str("protection_class", "variable", separator="|"),
            factor="value",
        ),
    ]
    discounts = [
        (name, level, level * given[name])
        for name in ("new_home", "claims_free", "multi_policy")
        for level in (0, 1)
    ]
    review = rate_review(
        tmp_path,
        base_rates=pl.DataFrame({"base_rate": given["base_rate"], "fee": given["fee"]}),
        rating_factors=pl.concat(factors, how="diagonal"),
        discounts=pl.DataFrame(discounts, ["variable", "level", "discount"], orient="row"),
        charges=pl.concat(
            levels(of, textbook(case, of), "charge") for of in ("jewelry", "liability")
        ),
        rating_steps="""segment,step,operation,variable,places
home,1,factor,amount_thousands,2
home,2,factor,,2
home,3,discount,new_home,2
home,3,discount,claims_free,
home,4,discount,multi_policy,2
home,5,charge,,
home,6,fee,,0
""",
        in_force=textbook(case, "risk").with_columns(policy_id=pl.lit("A")),
    )
    assert premiums(review)["present_premium"].item() == given["premium"] == 501
    assert row(steps(review, "A"), item="Amount thousands factor")["present_premium"] == 520


def test_the_base_rate_with_a_fee(tmp_path):
    case, given = "base_rate_and_caps", scalars("base_rate_and_caps")
    tables = textbook(case, "factors")
    is_discount = pl.col("variable").str.starts_with("d")
    present = tables.drop("proposed")
    review = rate_review(
        tmp_path,
        filed=given["target"] / given["current_average"] - 1,
        base_rates=pl.DataFrame({"base_rate": given["current_base"], "fee": given["fee"]}),
        rating_factors=present.filter(~is_discount).rename({"current": "factor"}),
        discounts=present.filter(is_discount).rename({"current": "discount"}),
        rating_steps="segment,step,operation\nhome,1,factor\nhome,2,discount\nhome,3,fee\n"
        "home,4,exposure\n",
        in_force=textbook(case, "book").drop("premium_at_seed").with_row_index("policy_id"),
        select=[
            ("discount" if variable[0] == "d" else "relativity", f"{variable}|{level}", proposed)
            for variable, level, _, proposed in tables.iter_rows()
        ],
    ).open()
    exposure = textbook(case, "book")["exposure"].sum()
    total = row(review.table("premium_impact"), segment="total")
    assert total["present_premium"] / exposure == pytest.approx(given["current_average"], abs=0.005)
    # Unrounded, the base rate is 218.075.
    rate = review.table("proposed_base_rates")["proposed_base_rate"].item()
    assert rate == pytest.approx(given["base_rate"], abs=0.0101)
    assert total["proposed_premium"] / exposure == pytest.approx(given["target"], abs=0.01)


@pytest.mark.parametrize("kind", ["non_base", "base"])
def test_capped_levels(tmp_path, kind):
    given, table = scalars("base_rate_and_caps"), textbook("base_rate_and_caps", f"cap_{kind}")
    review = rate_review(
        tmp_path,
        filed=0.15,
        settings=f"[relativities]\nmaximum_increase = {given['cap']}\nplaces = 4\n",
        base_rates="segment,base_rate\nhome,1000\n",
        rating_factors=levels("class", table.select("level", "current")),
        in_force=table.select(
            pl.col("level").alias("class"),
            policy_id="level",
            exposure=pl.col("premium") / pl.col("current") / 1000,
        ),
        select=[("relativity", f"class|{of['level']}", of["selected"]) for of in table.to_dicts()],
    ).open()
    uncapped = review.table("level_caps").head(3)
    assert list(uncapped["off_balance"]) == pytest.approx(list(table["off_balance"]), abs=1e-4)
    assert list(uncapped["uncapped_change"]) == pytest.approx(list(table["total_change"]), abs=1e-4)
    factors = review.table("proposed_factors")["proposed_factor"]
    printed = [given[f"{kind}_level1"], 1, given["base_level3"] if kind == "base" else 1.25]
    # The book takes its shortfall from a change rounded to 21.22%: 8,040, where it is 7,988.
    assert list(factors) == pytest.approx(printed, abs=4e-4)
    changes = review.table("impact_by_level")["change"]
    assert (changes.max(), changes[-1]) == pytest.approx((given["cap"], 0.15), abs=1e-4)


@pytest.mark.parametrize("method", ["pure_premium", "loss_ratio"])
def test_class_relativities(tmp_path, method):
    given, table = scalars("classes"), textbook("classes", method)
    both = textbook("classes", "loss_ratio").join(textbook("classes", "pure_premium"), on="class")
    standard = "full_exposure" if method == "pure_premium" else "full_claims"
    weight = "exposure" if method == "pure_premium" else pl.col("premium") / pl.col("current")
    review = rate_review(
        tmp_path,
        filed=0,
        settings=f'[relativities]\nmethod = "{method}"\n{standard} = {given[standard]}\n'
        'adopt = ["class"]\nplaces = 2\n',
        base_rates="segment,base_rate\nhome,1000\n",
        rating_factors=levels("class", table.select("class", "current")),
        rating_cells=both.select("class", "exposure", "claims", "premium", losses="loss"),
        in_force=both.select("class", policy_id="class", exposure=weight),
    ).open()
    found = review.table("relativities")
    # The book rounds each credibility to two places.
    assert list(found["indicated"]) == pytest.approx(list(table["rebased"]), abs=2e-3)
    assert list(found["selected"]) == pytest.approx(list(table["selected"]), abs=0.0101)
    if list(found["selected"]) == list(table["selected"]):
        changes = review.table("impact_by_level")["change"].head(6)
        assert list(changes) == pytest.approx(list(table["change_off_balance"]), abs=1e-3)


@pytest.mark.parametrize("method", ["balance", "tweedie"])
def test_relativities_of_two_variables(tmp_path, method):
    if method == "tweedie":
        pytest.importorskip("glum")
    table = textbook("relativities", "relativities")
    review = rate_review(
        tmp_path,
        settings=f'[relativities]\nmethod = "{method}"\nfull_exposure = 1\n',
        rating_factors=table.select("variable", "level", factor="charged"),
        rating_cells=textbook("relativities", "cells").rename({"loss": "losses"}),
    ).open()
    fitted = review.table("relativities").join(table, on=["variable", "level"])
    assert list(fitted["indicated"]) == pytest.approx(list(fitted["true"]), abs=1e-4)
    for one_way in ("pure_premium", "adjusted_pure_premium", "loss_ratio"):
        found = review.table(f"{one_way}_relativities").filter(variable="territory").head(3)
        printed = textbook("relativities", one_way)["rebased"]
        # The book rounds each pure premium to the cent, and each loss ratio to three places.
        assert list(found["indicated"]) == pytest.approx(list(printed), abs=1e-3)

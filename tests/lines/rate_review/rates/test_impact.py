"""Premiums against a calculation in exact decimals, and the properties of the impact."""

import random
from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pytest

from support.cells import review_disagreements
from support.rating import FACTORS, book, premiums, rate_review, simple_review, steps
from support.reviews import ratemaking, row

CAPS = "[impact]\nmaximum_increase = 0.12\nmaximum_decrease = 0.03\n"
SELECTED = [("relativity", "roof_age|20+", 1.49), ("relativity", "territory|03", 0.7)]
SEGMENTS = ("home", "contents")


def rounded(amount, places):
    return amount.quantize(Decimal(10) ** -places, ROUND_HALF_UP)


class RandomPlan:
    """Two segments with every kind of step, and policies with one or several rows."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)

        def figure(low, high):
            return Decimal(draw.randint(low, high)) / 100

        self.zones = [f"Z{number}" for number in range(draw.choice([3, 40]))]
        self.places = draw.choice([None, 0, 2])
        self.plans = {
            segment: {
                "base_rate": figure(20000, 90000),
                "fee": figure(0, 4000),
                "minimum_premium": figure(0, 30000),
                "zone": {zone: figure(60, 180) for zone in self.zones},
                "age|kind": {
                    f"{band}|{kind}": figure(70, 150) for band in ("0-9", "10+") for kind in "ab"
                },
                "amount": {str(at): figure(50 + at // 4, 60 + at // 4) for at in (100, 200, 400)},
                "alarm": {"Y": figure(0, 20), "N": Decimal(0)},
                "kind": {"a": figure(0, 10), "b": -figure(0, 10)},
                "limit": {"1": Decimal(0), "2": figure(0, 6000)},
            }
            for segment in SEGMENTS
        }
        self.rows = [
            {
                "policy_id": f"P{number}",
                "segment": segment,
                "zone": draw.choice(self.zones),
                "age": draw.randint(0, 60),
                "kind": draw.choice("ab"),
                "amount": draw.randint(100, 400),
                "alarm": draw.choice("YN"),
                "limit": draw.choice("12"),
                "exposure": draw.choice([1, 1, 2]),
            }
            for number in range(150)
            for segment in draw.sample(SEGMENTS, draw.randint(1, 2) if seed % 2 else 1)
        ]

    def premium(self, row):
        plan, amount = self.plans[row["segment"]], Decimal(row["amount"])
        low, high = (100, 200) if amount < 200 else (200, 400)
        start, end = plan["amount"][str(low)], plan["amount"][str(high)]
        premium = plan["base_rate"]
        for factor in (
            plan["age|kind"][f"{'0-9' if row['age'] < 10 else '10+'}|{row['kind']}"],
            start + (end - start) * (amount - low) / (high - low),
            plan["zone"][row["zone"]],
        ):
            premium *= factor
            premium = premium if self.places is None else rounded(premium, self.places)
        premium *= (1 - plan["alarm"][row["alarm"]] - plan["kind"][row["kind"]]) * row["exposure"]
        premium += plan["limit"][row["limit"]] + plan["fee"]
        return rounded(max(premium, plan["minimum_premium"]), 2)

    def table(self, value, *variables):
        return pl.DataFrame(
            {"segment": segment, "variable": variable, "level": level, value: str(figure)}
            for segment, plan in self.plans.items()
            for variable in variables
            for level, figure in plan[variable].items()
        )

    def review(self, root, rows, settings):
        operations = ["factor", "discount", "exposure", "charge", "fee", "minimum"]
        columns = ("base_rate", "fee", "minimum_premium")
        return rate_review(
            root,
            segments=SEGMENTS,
            filed={"home": 0.07, "contents": 0.01},
            settings=settings,
            select=[("relativity", "zone|Z1", 2.4), ("relativity", "age|kind|0-9|a", 0.5)],
            base_rates=pl.DataFrame(
                {"segment": segment, **{name: str(plan[name]) for name in columns}}
                for segment, plan in self.plans.items()
            ),
            rating_factors=self.table("factor", "zone", "age|kind", "amount").with_columns(
                interpolate=pl.col("variable") == "amount"
            ),
            discounts=self.table("discount", "alarm", "kind"),
            charges=self.table("charge", "limit"),
            rating_steps=pl.DataFrame(
                {
                    "segment": of,
                    "step": at,
                    "operation": name,
                    "places": None if at else self.places,
                }
                for of in SEGMENTS
                for at, name in enumerate(operations)
            ),
            in_force=pl.DataFrame(rows),
        )


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_the_properties_of_a_random_plan(tmp_path, seed):
    plan, makes_up = RandomPlan(seed), seed >= 2
    settings = CAPS + f"make_up_shortfall = {str(makes_up).lower()}\n"
    folder = plan.review(tmp_path / "one", plan.rows, settings)
    written, review = premiums(folder), folder.open()

    exact = {}
    for each in plan.rows:
        exact[each["policy_id"]] = exact.get(each["policy_id"], 0) + plan.premium(each)
    found = written.select("policy_id", "present_premium").rows()
    assert found == [(policy, float(premium)) for policy, premium in exact.items()]

    changes = written["proposed_premium"] / written["present_premium"] - 1
    assert 0.119 < changes.max() <= 0.12 + 1e-12
    assert -0.029 > changes.min() >= -0.03 - 1e-12

    totals = review.table("premium_impact")
    moved = totals["proposed_premium" if makes_up else "uncapped_premium"]
    by_segment = dict(zip(totals["segment"], moved / totals["present_premium"] - 1, strict=True))
    # Rounding to the dollar at every step moves many policies at once.
    filed = pytest.approx((0.07, 0.01), abs=1e-3 if plan.places == 0 else 1e-4)
    assert (by_segment["home"], by_segment["contents"]) == filed
    for column in ("present_premium", "uncapped_premium", "proposed_premium"):
        assert totals[column][-1] == pytest.approx(written[column].sum(), abs=1e-6)
        by_level = review.table("impact_by_level").filter(variable="zone", level="total")
        assert by_level[column].sum() == pytest.approx(written[column].sum(), abs=0.5)
    histogram = review.table("change_histogram")
    assert histogram["policies"][-1] == histogram["uncapped_policies"][-1] == len(exact)

    if seed != 1:
        return
    plan.draw.shuffle(plan.rows)
    shuffled = plan.review(tmp_path / "other", plan.rows, settings).open()
    for name, exhibit in review.line.exhibits.items():
        if exhibit.stage in ("rates", "impact"):
            assert shuffled.table(name).equals(review.table(name)), name


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    return simple_review(tmp_path_factory.mktemp("capped"), settings=CAPS, select=SELECTED)


def test_the_rate_information_agrees_with_the_policies(capped):
    written, review = premiums(capped), capped.open()
    present, proposed = written["present_premium"], written["proposed_premium"]
    expected = {
        "indicated_change": row(review.table("summary"), segment="total")["indicated_change"],
        "overall_impact": proposed.sum() / present.sum() - 1,
        "written_premium": present.sum(),
        "written_premium_change": proposed.sum() - present.sum(),
        "policyholders_affected": (proposed != present).sum(),
        "maximum_change": (proposed / present).max() - 1,
        "minimum_change": (proposed / present).min() - 1,
    }
    found = row(review.table("rate_information"), segment="total")
    assert {name: found[name] for name in expected} == pytest.approx(expected)

    uncapped = written["uncapped_premium"] / present - 1
    ends = review.table("extreme_changes").filter(item="Premium")
    assert list(ends["change"]) == pytest.approx([uncapped.max(), uncapped.min()])
    band = row(review.table("change_histogram"), change="Up 10% to 15%")
    assert band["uncapped_policies"] == uncapped.is_between(0.1, 0.15, closed="right").sum()
    assert band["policies"] == (proposed / present > 1.1).sum() > 0


def test_no_exhibit_has_a_policy_id_and_every_cell_follows_its_formula(capped):
    review = capped.open()
    assert "P00" not in "".join(table.write_csv() for table in review.tables().values())
    assert review_disagreements(review) == []


def test_one_policy_step_by_step(capped):
    policy = book().filter(pl.col("roof_age") >= 20).row(0, named=True)
    shown = steps(capped, policy["policy_id"])
    written = row(premiums(capped), policy_id=policy["policy_id"])
    roof = row(shown, item="Roof age factor")
    assert (roof["level"], roof["present_value"], roof["proposed_value"]) == ("20+", 1.25, 1.49)
    assert list(shown["proposed_premium"][-3:]) == [
        written["uncapped_premium"],
        written["uncapped_premium"],
        written["proposed_premium"],
    ]
    assert "has the id 'nobody'" in ratemaking("rate", capped.path, "--policy", "nobody").stderr


def test_a_tie_rounds_up_despite_binary_noise(tmp_path):
    review = rate_review(
        tmp_path,
        base_rates="segment,base_rate\nhome,98.30\n",
        rating_factors="segment,variable,level,factor\nhome,tier,A,1.45\n",
        in_force="policy_id,segment,tier\n1,home,A\n",
    )
    assert premiums(review)["present_premium"].item() == 142.54


def test_parquet_is_rated_in_place_whatever_its_types(tmp_path):
    from_csv = premiums(simple_review(tmp_path / "csv"))
    review = simple_review(tmp_path / "parquet", in_force=None)
    book().with_columns(
        pl.col("territory").cast(pl.Categorical),
        pl.col("roof_age").cast(pl.Int16),
        segment=pl.lit("home"),
    ).write_parquet(review.path / "in_force.parquet")
    records = review.open().records("in_force")
    assert records.parquet == records.files
    assert ratemaking("rate", review.path, "--out", tmp_path / "out.parquet").exit_code == 0
    assert pl.read_parquet(tmp_path / "out.parquet").equals(from_csv)


def test_users_text_stays_data(tmp_path):
    level = "'); DROP TABLE terms; --"
    variables = ["select", "validate", "profile", "slot 0", "2nd home"]
    review = rate_review(
        tmp_path,
        base_rates="segment,base_rate\nhome,100\n",
        rating_factors=pl.DataFrame({"variable": variables, "level": level, "factor": 2}),
        in_force=pl.DataFrame({"policy_id": "=1+1", **dict.fromkeys(variables, level)}),
    )
    assert premiums(review).row(0)[:2] == ("'=1+1", 3200)


def test_a_selected_base_rate_stands_and_is_flagged(tmp_path):
    review = simple_review(tmp_path, select=[("base_rate", None, 800), ("fee", None, 10)])
    written = premiums(review)
    expected = written["present_premium"] * 800 / 780 + 10
    assert list(written["uncapped_premium"]) == pytest.approx(list(expected), abs=0.011)
    assert "misses the filed change" in ratemaking("rate", review.path).stderr


def test_without_policies_only_a_proportional_plan_gets_its_base_rate(tmp_path):
    review = simple_review(tmp_path, in_force=None)
    assert review.table("proposed_base_rates")["proposed_base_rate"].item() == 826.8
    review.select("relativity", "home", "territory|02", 1.3)
    assert "no policy of home is in force" in review.refusal("proposed_base_rates")


def test_the_output_cannot_replace_an_input(capped):
    before = capped.file("in_force").read_bytes()
    assert ratemaking("rate", capped.path, "--out", capped.file("in_force")).exit_code == 1
    assert capped.file("in_force").read_bytes() == before


HEADER = "policy_id,segment,territory,roof_age\nA,home,01,3\n"
STEPS = "segment,step,operation,variable\n"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"in_force": HEADER + "B,home,09,3\n"},
            "in_force.csv, row 3 (policy_id B), column territory: "
            "territory in rating_factors has no level for '09'",
        ),
        ({"in_force": HEADER + "B,home,01,9.5\n"}, "has no level for '9.5'"),
        ({"in_force": HEADER + "B,home,01,\n"}, "column roof_age: it is blank"),
        ({"in_force": HEADER + "B,condo,01,3\n"}, "the rating plan has no segment condo"),
        ({"in_force": HEADER + "A,home,02,3\n"}, "it repeats row 2"),
        ({"in_force": book().with_columns(territory=9)}, "290 more rows cannot be rated"),
        ({"in_force": book().drop("roof_age")}, "column roof_age: no such column"),
        ({"base_rates": None}, "base_rates: it is missing"),
        ({"base_rates": "segment,base_rate\nhomes,780\n"}, "base_rates has no segment home"),
        ({"rating_factors": FACTORS + "home,roof_age,15,1\n"}, "the levels 10-19 and 15 overlap"),
        ({"rating_factors": FACTORS + "home,territory,04,0\n"}, "its factor is not above 0"),
        ({"rating_factors": FACTORS + "home,Roof Age,99,1\n"}, "it is also spelled"),
        ({"rating_factors": FACTORS + "home,a|b,1,1\n"}, "it does not fit a|b"),
        ({"rating_steps": STEPS + "home,1,factor,territory\n"}, "no step of home applies roof_age"),
        ({"rating_steps": STEPS + "home,1,factor,roofage2\n"}, "Did you mean roof_age?"),
        (
            {"rating_steps": STEPS + "home,1,factor,\n", "select": [("fee", None, 5)]},
            "has a fee of 5, and no step for it",
        ),
        (
            {
                "discounts": "segment,variable,level,discount\nhome,territory,all other,0.6\n"
                "home,roof_age,0+,0.6\n",
                "base_rates": "segment,base_rate,minimum_premium\nhome,780,100\n",
            },
            "its discounts and credits exceed its premium",
        ),
        (
            {"base_rates": "segment,base_rate,minimum_premium\nhome,780,5000\n", "filed": -0.1},
            "no base rate gives home its filed change",
        ),
        (
            {"settings": CAPS + "make_up_shortfall = true\n", "filed": 0.2},
            "because of the caps in [impact]",
        ),
        ({"settings": '[relativities]\nadopt = ["roof"]\n'}, "relativities.adopt names roof"),
    ],
)
def test_refusals(tmp_path, changes, message):
    assert message in simple_review(tmp_path, **changes).refusal("premium_impact")


def test_a_slipped_decimal_in_a_factor_is_flagged(tmp_path):
    review = simple_review(tmp_path, rating_factors=FACTORS.replace("1.18", "11.8"))
    assert "over six times its variable's median" in ratemaking("check", review.path).output


def test_a_banded_number_may_have_a_decimal_comma(tmp_path):
    in_force = "policy_id;segment;territory;roof_age\nA;home;01;0,5\nB;home;01;1.020,5\n"
    found = premiums(simple_review(tmp_path, in_force=in_force))["present_premium"]
    assert list(found) == [686.4, 975]

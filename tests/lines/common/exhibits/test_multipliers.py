"""The loss cost multiplier worksheet, and the company's rate pages."""

import polars as pl
import pytest

from support.cells import disagreements
from support.rating import textbook
from support.reviews import ReviewCopy, row

PROVISIONS = """segment,provision,ratio,fixed_share
,commission,0.15,
,general,0.1,0.8
,profit,0.05,
"""


def test_the_textbook_multiplier(homeowners):
    given = dict(textbook("workers_compensation", "scalars").select("name", "value").iter_rows())
    names = ["general", "other_acquisition", "taxes", "commission", "profit"]
    homeowners.write(
        "provisions", pl.DataFrame({"provision": names, "ratio": map(given.get, names)})
    )
    homeowners.write(
        "multipliers", f"segment,present_multiplier\nowners,{given['current_multiplier']}"
    )
    homeowners.select("loss_cost_modification", "owners", None, 1 + given["loss_cost_difference"])
    homeowners.select("filed_change", "owners", None, given["loss_cost_change"])
    found = row(homeowners.table("loss_cost_multipliers"), segment="owners")
    # The book rounds 1 / 0.7 to 1.429 first.
    assert found["formula_multiplier"] == pytest.approx(given["proposed_multiplier"], abs=0.0011)
    assert found["company_change"] == pytest.approx(given["company_change"], abs=0.0011)


def test_an_expense_constant_takes_the_fixed_expenses_out_of_the_multiplier(homeowners):
    homeowners.write("provisions", PROVISIONS + "tenants,commission,0.2,\n")
    header = "segment,present_multiplier,present_constant,average_loss_cost\n"
    homeowners.write("multipliers", header + "owners,1.25,40,400\n")
    homeowners.select("filed_change", "owners", None, 0.25)
    homeowners.select("loss_cost_multiplier", "owners", None, 1.3)
    found = homeowners.table("loss_cost_multipliers")
    assert list(found["formula_multiplier"]) == [1.282, 1.25, 1.429]  # 1 / 0.78, 0.8 and 0.7
    assert list(found["selected_constant"]) == [58.61, None, None]
    # The average policy pays its loss cost over the expected loss ratio either way.
    assert 400 * found["formula_multiplier"][0] + found["formula_constant"][0] == pytest.approx(
        400 / 0.7, abs=0.05
    )
    assert found["company_change"][0] == round((400 * 1.3 + 58.61) / (320 * 1.25 + 40) - 1, 3)


@pytest.mark.parametrize(
    ("line", "pages"), [("homeowners", 2), ("personal_auto", 5), ("commercial_property", 2)]
)
def test_each_page_of_loss_costs_has_its_page_of_rates(tmp_path, line, pages):
    copy = ReviewCopy.of(line, tmp_path)
    copy.write("provisions", "provision,ratio\nall_expenses,0.5\n")
    review = copy.open()
    exhibits = [of for of in review.line.exhibits.values() if "filed_rate" in of.rates]
    sources = {name for name, of in review.line.exhibits.items() if "filed_loss_cost" in of.rates}
    assert len(exhibits) == pages
    assert {exhibit.spans[0] for exhibit in exhibits} == sources
    for exhibit in exhibits:
        rates, loss_costs = review.table(exhibit.name), review.table(exhibit.spans[0])
        both = rates.join(loss_costs, on=exhibit.schema.key_names())
        assert len(both) == len(rates)
        assert len(rates) > 0 or loss_costs.is_empty()
        assert list(both["filed_rate"]) == pytest.approx(list(2 * both["filed_loss_cost"]))
    assert list(disagreements(review.rows("filed_rates"))) == []
    assert list(disagreements(review.rows("expected_loss_ratios"))) == []


@pytest.mark.parametrize(
    ("provisions", "multipliers", "message"),
    [
        (PROVISIONS + ",taxes,0.7,\n", "", "the provisions add to 1 or more"),
        (PROVISIONS + "renters,taxes,0.1,\n", "", "summary has no such row"),
        (PROVISIONS, "renters,1.2,", "provisions has no such row"),
        (PROVISIONS, "owners,1.2,30", "has an expense constant, and no average_loss_cost"),
    ],
)
def test_refusals(homeowners, provisions, multipliers, message):
    homeowners.write("provisions", provisions)
    homeowners.write("multipliers", f"segment,present_multiplier,present_constant\n{multipliers}")
    assert message in homeowners.refusal("filed_rates")

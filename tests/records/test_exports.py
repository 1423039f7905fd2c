"""Exports as warehouses make them: other headings and codes, snapshots, premium transactions."""

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking_assets.lines.common.records import exports
from support.homeowners_records import POLICY
from support.reviews import ratemaking, row

MAPPING = "records,heading,column,code,value\n"
SNAPSHOT = "claim_id,segment,policy_id,accident_date,cause,valuation_date,paid_to_date,case_reserve"


def snapshots(book, *rows, header=SNAPSHOT):
    lines = [f"C1,owners,P1,2013-11-15,{cells}" for cells in rows]
    book.write("claims", "\n".join([header, *lines]))


def transactions(book, *rows):
    """Each is a day, a type, a written premium, and perhaps other cells."""
    cells = [
        POLICY
        | {"transaction_date": day, "transaction_type": kind, "written_premium": premium}
        | (others[0] if others else {})
        for day, kind, premium, *others in rows
    ]
    book.write("policies", pl.DataFrame(cells, strict=False))


def outcome(book, records, outcome="used"):
    return row(book.table("record_reconciliation"), records=records, outcome=outcome)


def test_a_mapping_gives_headings_codes_and_constants(book):
    book.write(
        "claims",
        "CLM;POL;LOSS_DT;BOOKED;COL;AMT;paid;NOTE\n"
        "C1;P1;2014-01-15;2014-02-01;wh ;1000;7;x\n"
        "C2;P1;2014-01-15;2014-02-01;ZZ;300;7;x\n",
    )
    book.write(
        "mapping",
        MAPPING + "claims,CLM,claim_id,,\nclaims,pol,policy_id,,\nclaims,LOSS_DT,accident_date,,\n"
        "claims,BOOKED,transaction_date,,\nclaims,COL,cause,WH,wind\nclaims,COL,cause,*,fire\n"
        "claims,AMT,paid,,\nclaims,,segment,,owners\nclaims,NOTE,,,\n",
    )
    assert (book.only("reported_losses"), book.only("reported_wind_losses")) == (1300, 1000)
    claims = book.open().records("claims")
    assert claims.unread(claims.files[0]) == ["paid"]


def test_one_heading_may_fill_two_columns(book):
    book.write("policies", pl.DataFrame([POLICY]).drop("segment").rename({"form": "FORM"}))
    book.write("mapping", MAPPING + "policies,FORM,segment,3,owners\npolicies,FORM,form,,\n")
    assert book.only("house_years") == pytest.approx(1)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("policies,A,countie,,", "no column countie. Did you mean county?"),
        ("policies,A,county,,\npolicies,B,county,,", "another row fills county from elsewhere"),
        ("policies,county,county,,Adams", "column code: it is blank"),
        ("policies,,county,,", "column heading: it is blank"),
        ("policies,county,county,a,Adams\npolicies,county,county,A,York", "the same keys"),
        ("policies,CITY_NM,city,,", "column city: the file lacks the heading that is mapped to it"),
        ("polices,A,county,,", "Did you mean policies?"),
    ],
)
def test_a_faulty_mapping_is_refused(book, rows, message):
    book.write("mapping", MAPPING + rows)
    assert message in book.refusal("record_experience")


def test_check_proposes_a_mapping_that_works(book):
    names = {"policy_id": "POL_NBR", "effective_date": "POL_EFF_DT", "expiration_date": "PolExpDt"}
    book.write("policies", pl.DataFrame([POLICY]).rename(names))
    output = ratemaking("check", book.path).output
    proposed = [line for line in output.splitlines() if line.startswith("policies,")]
    assert proposed == [f"policies,{heading},{name},," for name, heading in names.items()]
    book.write("mapping", MAPPING + "\n".join(proposed))
    assert "mapping" not in ratemaking("check", book.path).output.replace(str(book.path), "")
    assert book.only("house_years") == pytest.approx(1)


def test_snapshots_give_the_amounts_at_each_valuation_under_the_latest_coding(book):
    snapshots(
        book,
        "wind,2014-12-31,700,200,40",
        "fire,2013-12-31,100,900,5",
        "wind,2015-03-31,5000,0,90",
        header=f"{SNAPSHOT},allocated_expense_to_date",
    )
    assert (book.only("reported_losses"), book.only("reported_wind_losses")) == (900, 900)
    assert outcome(book, "claims")["allocated_expense"] == 40
    read = outcome(book, "claims", "read")
    assert (read["rows"], read["losses"], read["allocated_expense"]) == (3, 5000, 90)


def test_a_file_for_each_valuation_is_read_as_one_export(book):
    (book.path / "claims").mkdir()
    for day, amounts in (("2014-03-31", "100,900"), ("2014-12-31", "700,200")):
        text = f"{SNAPSHOT}\nC1,owners,P1,2013-11-15,fire,{day},{amounts}\n"
        (book.path / "claims" / f"{day}.csv").write_text(text)
    assert book.only("reported_losses") == 900


def test_two_snapshots_of_one_day_are_refused(book):
    snapshots(book, "fire,2014-12-31,700,200", "fire,2014-12-31,800,200")
    assert "row 3 (claim_id C1): the claim is valued on 2014-12-31 in row 2" in book.refusal(
        "record_experience"
    )


def test_snapshots_that_stop_or_miss_the_diagonal_are_warned_of(book):
    snapshots(book, "fire,2014-06-30,700,200\nC2,owners,P1,2013-11-15,fire,2014-09-30,50,0")
    review = book.open()
    dropped = review.flagged(exports.open_claims_leave_the_snapshots)
    assert dropped.select("row", "claim_id", "case_reserve").rows() == [(2, "C1", 200)]
    assert str(review.flagged(exports.snapshots_miss_a_diagonal).item()) == "2014-12-31"
    snapshots(book, "fire,2014-12-31,700,200")
    assert book.open().flagged(exports.open_claims_leave_the_snapshots).is_empty()
    assert book.open().flagged(exports.snapshots_miss_a_diagonal).is_empty()


NEW = ("2013-10-01", "new", 365)
DAY_100, DAY_200 = "2014-01-09", "2014-04-19"


@pytest.mark.parametrize(
    ("later", "days", "premium"),
    [
        ([], 365, 365),
        ([(DAY_100, "cancellation", -265)], 100, 100),
        ([(DAY_100, None, -265)], 100, 100),
        ([(DAY_100, "cancellation", -200)], 100, 165),  # short rate
        ([("2013-10-01", "cancellation", -365)], 0, 0),
        ([(DAY_100, "endorsement", -53)], 365, 312),
        ([(DAY_100, "cancellation", -265), (DAY_200, "reinstatement", 165)], 265, 265),
        ([(DAY_100, "cancellation", -265), (DAY_100, "reinstatement", 265)], 365, 365),
        ([("2014-11-01", "audit", 35)], 365, 400),
    ],
)
def test_premium_transactions_earn_what_they_wrote(book, later, days, premium):
    transactions(book, NEW, *later)
    used = outcome(book, "policies")
    assert (used["rows"], used["premium"]) == (1 + len(later), premium)
    assert used["exposure"] == pytest.approx(days / 365, abs=0.005)
    assert (outcome(book, "policies", "read")["written_premium"] or 0) == premium


def test_an_endorsement_changes_the_rating_from_its_day(book):
    more = {"amount_of_insurance": 133_000}
    transactions(book, (DAY_100, "endorsement", 300, more), (DAY_100, "endorsement", -265), NEW)
    assert book.only("amount_of_insurance") == pytest.approx((100 * 60_000 + 265 * 133_000) / 365)


def test_an_untyped_return_that_is_not_pro_rata_is_refused(book):
    transactions(book, NEW, (DAY_100, None, -200))
    assert "row 3 (policy_id P1), column transaction_type: it returns premium" in book.refusal(
        "record_experience"
    )


def test_a_cancellation_without_its_term_gives_no_cover_and_a_warning(book):
    transactions(book, NEW, (DAY_100, "cancellation", -265, {"policy_id": "P2"}))
    assert outcome(book, "policies")["premium"] == 365
    found = book.open().flagged(exports.premium_has_no_cover)
    assert found.rows() == [("policies.csv", 3, 1, -265)]


@settings(max_examples=4)
@given(
    rows=st.permutations(
        [NEW, (DAY_100, "endorsement", 53), (DAY_200, "cancellation", -198), (DAY_200, "audit", 9)]
    )
)
def test_the_order_of_transactions_changes_nothing(book, rows):
    transactions(book, *rows)
    used = outcome(book, "policies")
    assert (used["premium"], used["exposure"]) == (229, 0.55)


def test_claims_need_a_policy_id_only_beside_policies(book):
    header = "claim_id,segment,accident_date,transaction_date,cause,paid"
    book.write("claims", f"{header}\nC1,owners,2014-01-15,2014-02-01,fire,700")
    assert "column policy_id: no such column" in book.refusal("record_experience")
    book.file("policies").unlink()
    assert outcome(book, "claims", "used_without_policy")["losses"] == 700


@pytest.mark.parametrize(
    ("rows", "expected", "deductible"),
    [
        ([{"end_date": "2014-01-15"}], "used", 500),
        (
            [{"end_date": "2014-01-15"}, {"start_date": "2014-01-15", "deductible": 250}],
            "used",
            250,
        ),
        ([{"end_date": "2014-01-14"}], "outside_term", None),
        ([{"expiration_date": "2014-01-15", "end_date": "2014-01-15"}], "outside_term", None),
        ([{"effective_date": "2014-01-15", "end_date": "2014-01-15"}], "outside_term", None),
    ],
)
def test_a_loss_on_the_day_of_a_cancellation_belongs_to_that_policy(
    book, rows, expected, deductible
):
    book.policies(*rows)
    book.claims({})
    assert outcome(book, "claims", expected)["claims"] == 1
    if deductible:
        base = book.open().settings.experience.base_deductible.of("owners")
        assert book.only("losses") == 1000 - (base - deductible)

"""The filer, the filer's text, names and the memorandum's figures, read back from the PDF."""

import re
from datetime import date

import pytest

from ratemaking_assets.analysis.open_items import open_items
from ratemaking_assets.folders.memorandum import carried
from ratemaking_assets.readers.memorandum import Topic, read_memorandum
from support.packages import Package
from support.reviews import ReviewCopy, example, ratemaking

FILER = {
    "company": "Example Mutual & #Sons",
    "naic_code": 12345,
    "actuary": "The Chief Actuary, FCAS",
    "peer_reviewer": "The Reviewing Actuary, ACAS",
    "serff_tracking_number": "EXMU-000000001",
    "catastrophe_models": "Example Hurricane Model 1.0",
}
TEXT = """# Actuarial memorandum

We file *this* for **all** forms. <!-- Ask legal. -->

## Data quality

#import "x.typ": $x$ @label <b>bold</b> and [a link](https://example.invalid/a).

1. First `paid_losses`
2. Second

## Changes in method

None.

## Related filings

| Filing | Status |
| --- | --- |
| A-17 | Pending |

### Earlier ones

> Withdrawn.

## Acknowledgment

I meet the qualification standards.
"""
RATE_PAGE = "Present and filed base class loss costs"


@pytest.fixture(scope="module")
def review(tmp_path_factory):
    copy = ReviewCopy.of("homeowners", tmp_path_factory.mktemp("reviews"))
    for file in copy.path.parent.rglob("*.csv"):
        file.write_text(re.sub(r"(?m)(^|,)tenants,", r"\1HO-4,", file.read_text()))
    settings = copy.path / "review.toml"
    settings.write_text(re.sub(r"\btenants\b", "HO-4", settings.read_text()))
    copy.setting("filing", FILER)
    (copy.path / "memorandum.md").write_text(TEXT, encoding="utf-8")
    copy.write("code_names", "variable,code,name\nterritory,4,Northern Valley\n")
    copy.write(
        "prior_revisions",
        "effective_date,segment,reference,indicated_change,filed_change\n"
        "2014-04-01,total,R-13,-0.053,-0.053\n2015-04-01,total,R-14,0.031,-0.024\n",
    )
    copy.select("filed_change", "owners", None, 0.04)
    return copy.open()


@pytest.fixture(scope="module")
def package(review, tmp_path_factory):
    return Package(review, tmp_path_factory.mktemp("out"), "filing")


@pytest.fixture(scope="module")
def memorandum(package):
    return re.split("Part A Actuarial memorandum|Part B Indication", package.text)[1]


def test_the_cover_names_the_filer(package):
    assert package.pdf.name == "PA-homeowners-2014-09-30-filing.pdf"
    assert (
        "Company Example Mutual & #Sons NAIC code 12345 SERFF tracking number EXMU-000000001 "
        "Actuary The Chief Actuary, FCAS Peer reviewer The Reviewing Actuary, ACAS"
    ) in package.page(0)
    assert "Not provided" not in package.text
    assert open_items(package.review) == []


def test_the_proposal_and_its_drivers_have_the_review_s_figures(memorandum):
    assert (
        "Example Mutual & #Sons files a total change of +3.9% in Pennsylvania homeowners loss "
        "costs, against an indicated +6.9%."
    ) in memorandum
    assert "Owners: +6.8 points, from an indicated change of +7.1% on 96.0% of the" in memorandum
    assert (
        "+4.0% in place of the indicated +7.1% moves the filed change by -3.0 points" in memorandum
    )
    assert "April 1, 2015. Its total change was +3.1% indicated and -2.4% filed" in memorandum
    assert "Example Hurricane Model 1.0" in memorandum


def test_the_filer_s_text_goes_in_its_sections_and_stays_text(memorandum):
    in_order = [
        "Proposal",
        "We file this for all forms.",
        "Main drivers",
        "Changes from the prior review",
        "None. ",
        '#import "x.typ": $x$ @label <b>bold</b> and a link (https://example.invalid/a).',
        "1. First paid_losses 2. Second",
        "Judgment",
        "Related filings Filing Status A-17 Pending",
        "Earlier ones Withdrawn.",
        "Actuary’s acknowledgment I meet the qualification standards.",
        "The Chief Actuary, FCAS Signature",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), memorandum)
    assert "Ask legal" not in memorandum


def test_a_rate_page_stands_alone(package):
    page = package.section(RATE_PAGE)
    assert "Company Example Mutual & #Sons State and line Pennsylvania, homeowners" in page
    assert "Effective Policies written on or after April 1, 2016 Policy term 12 months" in page
    assert "04 Northern Valley 207.08" in page


def test_a_name_is_spelled_as_its_user_typed_it(package):
    assert "HO-4" in package.section(RATE_PAGE)
    assert "HO-4: 285,000" in package.section("Settings")
    assert not re.findall(r"(?i)\bho 4\b", package.text)
    assert "HO-4" in {row["Segment"] for row in package.values(RATE_PAGE)}


def test_what_is_not_given_is_left_open(homeowners, tmp_path):
    homeowners.setting("filing", {"purpose": "information"})
    (homeowners.path / "memorandum.md").write_text(carried("## Data\n\nOld.", date(2013, 9, 30)))
    package = Package(homeowners.open(), tmp_path, "filing", values=True)
    assert "Company [Not provided] NAIC code [Not provided] Actuary [Not provided]" in package.page(
        0
    )
    assert "For information: no loss cost is revised" in package.page(0)
    assert "files a total change" not in package.text
    assert "Not in effect" in package.section(RATE_PAGE)
    assert "[Not provided] The actuary’s acknowledgment" in package.text
    assert "The filer’s text is that of the prior review." in package.text
    listed = " ".join(map(str, open_items(package.review)))
    for words in ("company, naic_code, actuary", Topic.ACKNOWLEDGMENT, "carried from the prior"):
        assert words in listed
    assert not [
        c for sheet in package.formulas() for row in sheet for c in row if c.data_type == "f"
    ]


@pytest.mark.parametrize(
    ("text", "sections"),
    [
        ("", []),
        ("Only prose.", [Topic.PROPOSAL]),
        ("# Trend\n\nA.\n\n## Owners\n\nB.\n\n# *Rules*\n\nC.", [Topic.TRENDS, "Rules"]),
        ("# Our 2016 filing\n\n## DATA\n\nA.", ["Our 2016 filing", Topic.DATA]),
        ("## 概要\n\nA.\n\n## ***\n\nB.", ["概要", "***"]),
    ],
)
def test_headings_divide_the_text(homeowners, text, sections):
    (homeowners.path / "memorandum.md").write_text(text, encoding="utf-8")
    assert list(read_memorandum(homeowners.open().folder).sections) == sections


def test_a_memorandum_that_is_not_text_is_refused(homeowners, tmp_path):
    (homeowners.path / "memorandum.md").write_bytes(b"%PDF-1.7")
    result = ratemaking("report", homeowners.path, "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert "memorandum.md" in result.stderr
    assert "not text" in result.stderr
    assert not (tmp_path / "out").exists()


def test_the_example_lists_what_it_leaves_open():
    assert "company" in str(open_items(example("homeowners"))[0])

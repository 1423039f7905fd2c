"""Printed figures keep their precision, however they are saved."""

import pytest

from ratemaking_assets import InputError
from ratemaking_assets.analysis.published import read_known_differences, read_published
from ratemaking_assets.schemas.common.exhibits import Summary
from support.reading import save, save_workbook
from support.reviews import ratemaking


def test_text_keeps_its_printed_places(tmp_path):
    text = (
        "Table 1\nSegment;Aggregate Loss Costs;Filed Change\nOwners;$1.234.567;7,10%\nTOTAL;;0,0\n"
    )
    assert read_published(save(tmp_path, text), Summary).rows() == [
        ("owners", "aggregate_loss_costs", 1234567, 0),
        ("owners", "filed_change", 0.071, 4),
        ("total", "filed_change", 0, 1),
    ]


def test_a_workbook_is_read_as_it_is_shown(homeowners):
    rows = [
        ["Segment", "Indicated change", "Filed change", "Aggregate loss costs"],
        ["Owners", (0.07123, "0.0%"), (0.07, "0.000"), (389560715.4, "$#,##0_)")],
    ]
    (homeowners.path / "Published").mkdir()
    file = save_workbook(homeowners.path / "Published" / "old.xlsx", {"Notes": [], "Summary": rows})
    figures = read_published(file, Summary, "summary")
    assert figures.drop("key", "column").rows() == [(389560715, 0), (0.071, 3), (0.07, 3)]
    assert "2 of 3 printed figures exact" in ratemaking("reconcile", homeowners.path).output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("segment,filed_change\na,1\nA,2\n", "rows 2, 3: these rows have the same keys"),
        ("segment,filed_change\na,about 1\n", "row 2, column filed_change: 'about 1' is not"),
        ("segment,relativity\na,1\n", "column relativity: the exhibit has no such column"),
        ("filed_change\n1\n", "column segment: no such column"),
    ],
)
def test_a_printed_table_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_published(save(tmp_path, text), Summary)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("summary,a,x,1,2,,\n", "row 2, column cause: it is blank"),
        ("summary,a,x,1,2,typo,\nsummary,a,x,1,3,typo,\n", "rows 2, 3: these rows have the same"),
    ],
)
def test_known_differences_are_checked(tmp_path, rows, message):
    file = save(tmp_path, f"exhibit,key,column,printed,computed,cause,note\n{rows}")
    with pytest.raises(InputError, match=message):
        read_known_differences(file)

import re

import pytest

from ratemaking_assets.analysis.explanation import trace
from ratemaking_assets.analysis.explanation_text import explain
from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import line_names
from support.records import sample
from support.reviews import example, ratemaking

HOMEOWNERS = EXAMPLES / "homeowners"


def explained(*arguments):
    return ratemaking("explain", HOMEOWNERS, *arguments).stdout


def test_why_owners_territory_04_is_at_240_01():
    text = explained("filed_loss_costs", "owners", "4")
    assert "1.082 / 1.0002 × (1 + 0.071) − 1 → 0.159" in text
    assert "207.08 × (1 + 0.159) → 240.01" in text
    assert "2.042 / 1.888 → 1.0820" in text
    assert "207.08 (territories.csv, row 2)" in text
    assert "triangles.csv, rows 2-63: losses" in text
    assert "lae_ratio:homeowners = 0.145. A round figure close to the five-year mean." in text
    assert not re.search("tenants|condominium", text)
    assert len(text.splitlines()) < 100


def test_depth_counts_exhibits_and_all_reaches_the_triangle():
    figure = ("filed_loss_costs", "owners", "04", "--column", "filed_loss_cost")
    headings = re.compile(r"\((\w+)\)\n=+")
    assert headings.findall(explained(*figure, "--depth", 0)) == ["filed_loss_costs"]
    assert set(headings.findall(explained(*figure, "--depth", 1))) == {
        "filed_loss_costs",
        "relativities",
        "statewide_indications",
    }
    text = explained(*figure, "--all")
    assert "161,010,950 (triangles.csv, row 6)" in text
    assert "more cells lie upstream" not in text


def test_the_cells_that_are_listed_are_those_that_move_the_figure():
    review, figure = example("homeowners"), ("development_factors", ["tenants", "75"], "indicated")
    found = trace(review, *figure)
    triangles, listed = review.table("triangles"), {own.row for own in found.inputs}
    assert len(listed) == 12
    near = triangles.with_row_index().filter(segment="tenants", accident_year=2003)["index"]
    for row in near:
        losses = triangles["losses"].clone().scatter(row, 1.5 * triangles["losses"][row])
        other = review.replacing({"triangles": triangles.with_columns(losses)})
        has_moved = trace(other, *figure).figures[0].value != found.figures[0].value
        assert has_moved == (row in listed)


def test_a_selection_hides_its_indication():
    found = trace(
        example("homeowners"), "relativities", ["condominium", "31"], "filed_relative_factor"
    )
    assert [(made.name, made.key) for made in found.selections] == [("relative_factor", "31")]
    assert not found.inputs
    assert "as selected, in place of" in explained("relativities", "condominium", "31")


def test_a_total_reads_its_rows():
    found = trace(example("homeowners"), "relativities", ["owners", "total"], "house_years")
    assert len(found.inputs) == 21


def test_an_input_is_shown_with_its_file_and_row():
    assert "present_loss_cost → 111.46 (territories.csv, row 3)" in explained(
        "territories", "owners", "30"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["99"], "territory is one of 04, 30"), (["--column", "filed"], "it has no figure filed")],
)
def test_an_unknown_key_or_column_is_answered_with_the_choices(arguments, message):
    result = ratemaking("explain", HOMEOWNERS, "filed_loss_costs", "owners", *arguments)
    assert (result.exit_code, message in result.stderr) == (1, True)


@pytest.mark.parametrize("line", line_names())
def test_every_exhibit_is_traced_to_tables_in_files(line):
    """Settings and selections do not count, but for the exhibits that read nothing else."""
    review = example(line)
    files = set(review.line.inputs) - {"selections"}

    def is_traced(name, keys):
        explanation = explain(review, name, [f"{k}={v}" for k, v in keys.items() if v is not None])
        found = explanation.trace
        read = files.intersection([*(own.table for own in found.inputs), *found.whole_tables])
        names = (review.supplied[table].file.name for table in read & set(review.supplied))
        return any(file in str(explanation) for file in names)

    untraced = set()
    for name, frame in review.tables(review.line.exhibits).items():
        keys = frame.select(review.line.nodes[name].schema.key_names()).to_dicts()
        # A row at either end may be a constant, such as the first rate level or the last age.
        if keys and not (is_traced(name, keys[0]) or is_traced(name, keys[-1])):
            untraced.add(name)
    of_settings = {"credibility_tables", "judgment_settings"}
    of_selections = {"loss_trend_factors", "method_weights", "study_projection_factors"}
    assert untraced <= {*of_settings, *of_selections, "rating_algorithm"}  # which has no figures


def test_the_summary_is_traced_to_the_triangle_of_its_own_segment_only():
    found = trace(example("homeowners"), "summary", ["tenants"], "indicated_change")
    assert {own.keys["segment"] for own in found.inputs if own.table == "triangles"} == {"tenants"}


def test_a_figure_from_records_is_traced_to_their_files(tmp_path):
    folder = sample("homeowners", tmp_path, 5000).path
    text = ratemaking("explain", folder, "development_factors", "owners", "15").stdout
    assert re.search(r"policies: 5,000 records, read from .*\.parquet", text)
    assert re.search(r"claims: [\d,]+ records", text)
    assert ratemaking("preview", folder, "policies").exit_code == 2

"""What the UI shows of a table."""

import base64
import re

import polars as pl
import pytest

from ratemaking_assets.lines import line_names
from ratemaking_assets.orchestration.metadata.exhibits import chart_metadata, formula_metadata
from ratemaking_assets.orchestration.metadata.headlines import headline
from ratemaking_assets.orchestration.metadata.markdown import preview
from ratemaking_assets.orchestration.metadata.tables import records_metadata, table_metadata
from ratemaking_assets.schemas.common.inputs import SelectionRows
from support.pages import page_at
from support.reviews import example
from support.storing import commit


def headline_of(line, name):
    node = example(line).line.nodes[name]
    return headline(node.headline, example(line).table(name), node.schema)


def test_a_headline_says_what_it_is_and_shows_a_change_as_a_percentage():
    assert headline_of("homeowners", "summary") == {
        "headline": "Total filed change: +6.9%",
        "total filed change (%)": 6.9,
    }
    largest = headline_of("homeowners", "filed_loss_costs")
    assert re.fullmatch(r"Largest filed change: \+18\.0% \(.*territory \d+\)", largest["headline"])
    assert largest["largest filed change (%)"] == 18


@pytest.mark.parametrize("line", line_names())
def test_column_lineage_names_only_columns_of_upstream_assets(line):
    review, count = example(line), 0
    for name in review.line.exhibits:
        lineage = formula_metadata(review, name).get("dagster/column_lineage")
        for column, sources in lineage.deps_by_column.items() if lineage else ():
            assert column in review.line.nodes[name].schema.names()
            for source in sources:
                table, count = source.asset_key.path[1], count + 1
                assert table in review.line.upstream([name]), (name, column)
                assert source.column_name in review.line.nodes[table].schema.names()
    assert count > 20


def test_an_exhibit_shows_a_formula_to_a_line_with_its_lineage():
    shown = formula_metadata(example("homeowners"), "filed_loss_costs")
    lines = shown["formulas"].value.splitlines()
    assert sum(line.startswith("- `filed_loss_cost` = ") for line in lines) == 1
    sources = shown["dagster/column_lineage"].deps_by_column["filed_loss_cost"]
    assert "filed_change" in {source.column_name for source in sources}


def test_an_exhibit_with_a_chart_shows_it():
    review = example("homeowners")
    name = next(name for name, node in review.line.exhibits.items() if node.chart)
    image = chart_metadata(review, name)["chart"].value
    assert b"<svg" in base64.b64decode(image.partition("base64,")[2].rstrip(")"))
    assert chart_metadata(review, "lae_factors") == {}


def test_a_long_table_links_to_all_its_rows_and_an_input_names_its_file(homeowners):
    homeowners.select("lae_ratio", "homeowners", None, 0.2)
    homeowners.set("selections", "reason", "<script>", name="lae_ratio", segment="homeowners")
    version, review = commit(homeowners.path), example("homeowners")

    def shown(name):
        return table_metadata(version, review.line.nodes[name], review.table(name))

    link = shown("filed_loss_costs")["all_rows"].value
    assert shown("filed_loss_costs")["preview"].value.endswith(
        f"of 63 rows. [See all rows]({link})"
    )
    assert page_at(link)[1].count("<tr>") == len(page_at(f"{link}.csv")[1].splitlines()) == 64
    assert "&lt;script&gt;" in page_at(f"/tables/{version.key}/selections")[1]
    assert page_at(f"/tables/{version.key}/policies")[0] == 404
    assert page_at(f"/reports/{version.key}/summary.parquet")[0] == 404

    assert shown("triangles")["source"] == "supplied in PA/triangles.csv"
    assert shown("indices")["source"] == "supplied in indices.csv"
    assert records_metadata(version, "claims") == {"source": "not supplied", "dagster/row_count": 0}


def test_a_preview_shows_text_as_text():
    reason = "See ![a](http://example.test/a.png) |\n<b>now</b>"
    frame = pl.DataFrame({"reason": [reason] * 25})
    lines = preview(frame, SelectionRows).value.splitlines()
    assert (
        lines[2] == r"| See \!\[a\](http:" + "\u2060" + r"//example.test/a.png) \| \<b\>now\</b\> |"
    )
    assert lines[-1] == "The first 20 of 25 rows."

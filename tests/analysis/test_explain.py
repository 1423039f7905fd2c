import math
import re

import pytest

from ratemaking_assets.analysis.arithmetic import sentences, worked
from ratemaking_assets.analysis.explanation import explain
from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import line_names
from support.reviews import example, ratemaking

HOMEOWNERS = EXAMPLES / "homeowners"


def calculator(text):
    python = text.translate(str.maketrans({"−": "-", "×": "*", "^": "**", "√": "sqrt"}))
    return eval(python, {"sqrt": math.sqrt})


def test_why_owners_territory_04_is_at_240_01():
    text = ratemaking("explain", HOMEOWNERS, "filed_loss_costs", "owners", "4").stdout
    assert "1.082 / 1.0002 × (1 + 0.071) − 1 → 0.159" in text
    assert "207.08 × (1 + 0.159) → 240.01" in text
    assert "2.042 / 1.888 → 1.0820" in text
    assert "territory_experience.csv" in text
    assert "A round figure close to the five-year mean." in text
    assert not re.search("tenants|condominium|111.46", text)


def test_a_total_opens_into_its_rows():
    links = explain(example("homeowners"), "relativities", ["owners", "territory=total"])
    rows = {link.node.name: link.rows for link in links}
    assert (len(rows["relativities"]), len(rows["territory_experience"])) == (1, 21)


def test_the_selection_behind_a_figure_is_shown_and_no_other():
    links = explain(example("homeowners"), "relativities", ["condominium", "31"])
    [selections] = [link.rows for link in links if link.node.name == "selections"]
    assert selections.select("name", "key").rows() == [("relative_factor", "31")]


def test_an_unknown_key_is_answered_with_the_keys():
    result = ratemaking("explain", HOMEOWNERS, "filed_loss_costs", "owners", "99")
    assert (result.exit_code, "territory is one of 04, 30" in result.stderr) == (1, True)


@pytest.mark.parametrize("line", line_names())
def test_every_exhibit_is_traced_to_input_files(line):
    review = example(line)
    for name, frame in review.tables(review.line.exhibits).items():
        if not frame.is_empty():
            keys = frame.select(review.line.nodes[name].schema.key_names()).row(0, named=True)
            links = explain(review, name, [f"{k}={v}" for k, v in keys.items() if v is not None])
            assert any(link.step is None for link in links), name


@pytest.mark.parametrize("line", line_names())
def test_every_sum_that_is_worked_out_comes_to_its_result(line):
    """So a formula in a docstring cannot drift from its code."""
    review, checked, wrong = example(line), 0, set()
    for name, frame in review.tables(review.line.exhibits).items():
        exhibit = review.line.exhibits[name]
        for row in exhibit.schema.details(frame).head(200).iter_rows(named=True):
            figures = {k: f"{v:.12f}" for k, v in row.items() if isinstance(v, int | float)}
            for sentence in sentences(exhibit.formula):
                if found := worked(sentence, figures):
                    column = exhibit.schema.column_named(sentence.split("`")[1])
                    checked += 1
                    gap = abs(calculator(found[0]) - float(found[1]))
                    if gap > 0.56 * 10 ** -min(column.places, 3):
                        wrong.add((name, sentence))
    assert checked > 100
    assert not wrong


def test_a_territory_leads_only_to_the_segment_that_has_territories():
    links = explain(example("commercial_property"), "territory_multipliers", ["02"])
    [changes] = [link.rows for link in links if link.node.name == "class_changes"]
    assert set(changes.select("segment", "territory").rows()) == {
        ("basic_group_1", "02"),
        ("basic_group_1", "total"),
    }


def test_a_figure_from_records_is_traced_to_their_files(tmp_path):
    ratemaking("sample", "homeowners", "--policies", 5000, "--out", tmp_path)
    text = ratemaking("explain", tmp_path, "development_factors", "owners", "15").stdout
    assert re.search(r"\(policies\)\n=+\n5,000 records, read from .*\.parquet", text)
    assert re.search(r"\(claims\)\n=+\n[\d,]+ records", text)
    assert ratemaking("preview", tmp_path, "policies").exit_code == 2

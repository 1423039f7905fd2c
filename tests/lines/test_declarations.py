"""What every line's declarations must hold, for the tools that are made from them."""

import re

import pytest

from ratemaking_assets.analysis.reconciliation import reconcile
from ratemaking_assets.lines import get_line, line_names
from support.cells import disagreements
from support.full_reviews import reviews_of
from support.reviews import example

every_line = pytest.mark.parametrize("name", line_names())


@every_line
def test_every_table_is_described(name):
    line = get_line(name)
    for node in line.nodes.values():
        assert node.description, node.name
        assert all(column.description for column in node.schema.columns()), node.name
    for step in [*line.rules, *line.warnings, *line.derivations.values()]:
        assert step.description, step.name
        assert set(step.reads) <= set(line.nodes), step.name


@pytest.mark.slow
@every_line
def test_every_exhibit_has_keys_a_headline_and_sound_formulas(name, tmp_path):
    """Other reviews must fill the exhibits that the example leaves empty."""
    unfilled = dict(get_line(name).exhibits)
    for review in reviews_of(name, tmp_path):
        for table, frame in review.tables(unfilled).items():
            if not frame.is_empty():
                exhibit = unfilled.pop(table)
                assert exhibit.schema.key_names(), table
                assert isinstance(frame.select(exhibit.headline).item(), int | float), table
                if review is not example(name):
                    assert list(disagreements(review.rows(table))) == []
        if not unfilled:
            return
    pytest.fail(f"no review fills {', '.join(unfilled)}")


@every_line
def test_no_two_tables_have_the_same_title(name):
    titles = [node.title for node in get_line(name).nodes.values()]
    assert sorted(title for title in titles if titles.count(title) > 1) == []


@every_line
def test_a_note_names_only_what_exists(name):
    line = get_line(name)
    settings = {setting for setting, _ in example(name).settings.walk()}
    for exhibit in line.exhibits.values():
        known = {*exhibit.schema.names(), *line.nodes, *line.selections, *settings}
        for source in exhibit.reads:
            known.update(line.nodes[source].schema.names())
        known.update(key for column in exhibit.schema.columns() for key in column.totals)
        assert set(re.findall(r"`([^`]+)`", exhibit.formula)) <= known, exhibit.name


@every_line
def test_an_exhibit_with_selections_reads_them(name):
    for exhibit in get_line(name).exhibits.values():
        assert "selections" in exhibit.reads or not exhibit.selects, exhibit.name


@every_line
def test_selections_and_charts_name_columns_of_their_exhibit(name):
    line = get_line(name)
    assert len(line.selections) == sum(len(exhibit.selects) for exhibit in line.exhibits.values())
    for selection, exhibit in line.selections.values():
        columns = [selection.selected, selection.indicated, selection.segment, *selection.key]
        named = {column for column in columns if isinstance(column, str)}
        assert named <= set(exhibit.schema.names()), selection.name
    for exhibit in line.exhibits.values():
        if chart := exhibit.chart:
            assert {chart.x, *chart.y, *chart.by} <= set(exhibit.schema.names()), exhibit.name


@pytest.mark.parametrize("name", ["homeowners", "personal_auto", "commercial_property"])
def test_every_difference_from_the_filing_is_explained(name):
    assert reconcile(example(name)).unexplained == 0

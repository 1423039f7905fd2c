"""Materializing a review, or a part of one."""

import dagster as dg
import polars as pl
import pytest

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.lines import open_review
from ratemaking_assets.orchestration import assets
from ratemaking_assets.orchestration.checks import problems_in
from ratemaking_assets.orchestration.instance import open_instance
from ratemaking_assets.orchestration.metadata import preview, table_metadata
from ratemaking_assets.orchestration.partitions import partition_key
from ratemaking_assets.orchestration.runner import QUIET, job_of
from ratemaking_assets.schemas.common.inputs import SelectionRows
from ratemaking_assets.store import Store
from support.reviews import example, ratemaking, row
from support.running import another_state, spoil, stored

slow = pytest.mark.slow


@pytest.fixture
def materialize(homeowners, monkeypatch):
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(homeowners.path.parents[2]))
    folder = ReviewFolder.at(homeowners.path)
    with open_instance([folder]) as instance:
        yield lambda *tables: job_of("homeowners").execute_in_process(
            {"loggers": QUIET},
            instance,
            partition_key(folder),
            raise_on_error=False,
            asset_selection=[dg.AssetKey(["homeowners", table]) for table in tables],
        )


def materialized(result):
    events = [event.materialization for event in result.get_asset_materialization_events()]
    return {
        event.asset_key.path[1]: {name: entry.value for name, entry in event.metadata.items()}
        for event in events
    }


def checks(result):
    return {(c.asset_key.path[1], c.check_name): c for c in result.get_asset_check_evaluations()}


@slow
def test_a_whole_review_is_shown_checked_and_stored(homeowners, materialize):
    homeowners.scale("triangles", "losses", 2, segment="owners", accident_year=2012, age=27)
    result = materialize()
    shown, version = materialized(result), stored(homeowners)
    assert result.success
    assert set(shown) == {*homeowners.open().line.nodes, "report"}
    total = row(Store().table(version, "summary"), segment="total")
    assert shown["summary"]["headline (filed_change)"] == total["filed_change"]
    assert shown["summary"]["dagster/row_count"] == 4
    assert f"| {total['filed_change']:+.1%} |" in shown["summary"]["preview"]
    assert shown["report"]["pdf"] == f"/reports/{version.key}/PA-homeowners-2014-09-30.pdf"
    warning = checks(result)["link_ratios", "outlying_link_ratio"]
    assert (warning.passed, warning.severity.value) == (False, "WARN")
    assert "| owners | 2012 | 15 |" in warning.metadata["look_at"].value


@slow
def test_one_asset_stores_the_whole_review_once(homeowners, materialize):
    assert set(materialized(materialize("link_ratios"))) == {"link_ratios"}
    first = stored(homeowners)
    assert "summary" in first.tables
    assert len(first.attachments) == 2
    assert materialized(materialize("summary"))["summary"]["stored_version"] == first.version
    homeowners.select("filed_change", "owners", None, 0.03)
    materialize("link_ratios")
    summary = Store().table(stored(homeowners), "summary")
    assert row(summary, segment="owners")["filed_change"] == 0.03


@slow
@pytest.mark.parametrize("tables", [(), ("lae_factors",)])
def test_a_bad_table_blocks_everything_and_says_where(homeowners, materialize, tables):
    spoil(homeowners)
    result = materialize(*tables)
    assert not result.success
    assert not materialized(result)
    assert stored(homeowners) is None
    assert checks(result)["lae_factors", "schema"].passed
    assert ("summary", "schema") not in checks(result)
    [problem] = problems_in(result.all_events, "")
    assert (problem.table, problem.column, problem.rows) == ("experience", "house_years", (2,))
    if not tables:
        failed = checks(result)["experience", "schema"]
        assert (failed.passed, failed.severity.value) == (False, "ERROR")
        assert failed.metadata["problems"].value[0]["where"] == {"segment": "owners", "year": 2010}


@slow
def test_a_fault_in_the_code_fails_the_run_with_its_cause(homeowners, materialize, monkeypatch):
    monkeypatch.setattr(assets, "_package", lambda review: 1 / 0)
    [problem] = problems_in(materialize().all_events, "")
    assert problem.cause == "ZeroDivisionError: division by zero"
    assert stored(homeowners) is None


@slow
def test_a_cell_without_a_review_is_skipped(homeowners, materialize):
    homeowners.path.rename(homeowners.path.with_name("OH"))
    result = materialize()
    assert result.success
    assert not materialized(result)


@slow
def test_a_review_in_two_folders_is_refused(homeowners, materialize):
    another_state(homeowners, "Pennsylvania")
    [problem] = problems_in(materialize().all_events, "")
    assert "PA homeowners 2014-09-30 stands in 2 folders" in problem.cause


@slow
def test_a_missing_folder_of_reviews_is_not_an_empty_cell(materialize, monkeypatch, tmp_path):
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(tmp_path / "unmounted"))
    [problem] = problems_in(materialize().all_events, "")
    assert problem.file == tmp_path / "unmounted"


def test_an_input_says_where_it_came_from(tmp_path):
    def source(review, table):
        return table_metadata(review, table)["source"]

    assert source(example("homeowners"), "triangles") == "supplied in PA/triangles.csv"
    assert source(example("homeowners"), "indices") == "supplied in indices.csv"
    assert source(example("homeowners"), "claims") == "not supplied"
    assert ratemaking("sample", "homeowners", "--policies", 20000, "--out", tmp_path).exit_code == 0
    sample = open_review(tmp_path)
    assert source(sample, "triangles").startswith("derived from records")
    assert table_metadata(sample, "claims")["dagster/row_count"] > 0
    assert "preview" not in table_metadata(sample, "claims")


def test_a_preview_shows_text_as_text():
    reason = "See ![a](http://example.test/a.png) |\n<b>now</b>"
    frame = pl.DataFrame({"reason": [reason] * 25})
    lines = preview(frame, SelectionRows).value.splitlines()
    assert (
        lines[2] == r"| See \!\[a\](http:" + "\u2060" + r"//example.test/a.png) \| \<b\>now\</b\> |"
    )
    assert lines[-1] == "The first 20 of 25 rows."

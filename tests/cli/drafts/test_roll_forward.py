"""`ratemaking new --from`: the next quarter, the next year, and another state."""

import shutil
from datetime import date

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets.folders.memorandum import is_carried
from ratemaking_assets.lines import line_names, open_review
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.readers import read_table
from support.rate_reviews import level_review
from support.reviews import ReviewCopy, example, ratemaking, row

TIME = ("year", "accident_year", "period_end")


def rolled(root, line, months, state=None, last=None):
    last = last or example(line).folder
    state = state or last.state
    dated = month_end(last.review_date, months)
    result = ratemaking("new", line, dated, state, "--from", last.path, "--root", root)
    assert result.exit_code == 0, result.output
    return ReviewCopy(root / line / str(dated) / state)


def unchecked(copy, table):
    review = copy.open()
    return read_table(review.folder, table, review.line.inputs[table].schema).frame


def fill_in(copy, line):
    """Gives each blank the last review's figure for the nearest period."""
    last = example(line)
    for name, node in last.line.inputs.items():
        if name == "selections" or not copy.file(name).exists() or last.table(name).is_empty():
            continue
        new, old, keys = unchecked(copy, name), last.table(name), node.schema.key_names()
        series, times = [k for k in keys if k not in TIME], [k for k in keys if k in TIME]
        if times == ["accident_year"] and new[new.columns[-1]].is_null().all():
            old = old.with_columns(pl.col(times) + new[times[0]].max() - old[times[0]].max())
        rows = []
        for cells in new.to_dicts():
            if None in [cells[column] for column in cells if column not in keys]:
                near = old.filter(True, *(pl.col(k).eq_missing(cells[k]) for k in series))
                near = near.sort((pl.col(times[0]) - cells[times[0]]).abs()) if times else near
                if name == "experience":
                    near = near.fill_null(strategy="backward")
                figures = near.row(0, named=True) if len(near) else cells
                cells = {k: figures[k] if v is None else v for k, v in cells.items()}
            rows.append(cells)
        copy.write(name, pl.DataFrame(rows, schema=new.schema))
    shutil.move(copy.path / "previous" / "selections.csv", copy.file("selections"))


@pytest.mark.parametrize("line", line_names())
@pytest.mark.parametrize("months", [3, 12])
def test_filling_in_the_blanks_completes_the_next_review(tmp_path, line, months):
    copy = rolled(tmp_path, line, months)
    assert unchecked(copy, "experience").drop("segment", "year").drop_nulls().is_empty()
    assert unchecked(copy, "selections").is_empty()
    assert {"experience", "triangles"} <= {fault.table for fault in copy.open().problems()}
    fill_in(copy, line)
    filed = {"filed_loss_costs", "summary"}.intersection(example(line).line.exhibits)
    assert [str(fault) for fault in copy.open().problems(filed)] == []


def test_a_rate_review_keeps_its_name_and_records_what_it_filed(tmp_path):
    last = level_review(tmp_path, "homeowners")
    last.setting("filing.serff_tracking_number", "ABCD-1")
    (last.path / "memorandum.md").write_text("Our own words.")
    copy = rolled(tmp_path, "homeowners", 12, "ZZ", last.open().folder)
    assert copy.open().folder.kind == "rate_review"
    assert copy.table("rate_changes")["effective_date", "change"].rows() == [
        (date(2026, 7, 1), -0.2)
    ]
    assert unchecked(copy, "prior_link_ratios")["link_ratio"].to_list() == [1.6, 1.25, 1, 1]
    assert copy.open().settings.filing.serff_tracking_number is None
    assert is_carried((copy.path / "memorandum.md").read_text())


def test_the_next_year_keeps_histories_and_files_become_present(tmp_path):
    copy, last = rolled(tmp_path, "homeowners", 12), example("homeowners")
    settings = copy.open().settings
    assert settings.effective_date == date(2017, 4, 1)
    assert settings.prior_effective_date == date(2016, 4, 1)
    assert settings.development.evaluation_date == date(2015, 12, 31)
    territory = row(copy.table("territories"), segment="owners", territory="04")
    assert territory["present_loss_cost"] == 240.01
    for table in ("triangles", "excess_history", "indices"):
        assert_frame_equal(
            unchecked(copy, table).drop_nulls(last.table(table).columns[:4]), last.table(table)
        )
    blanks = unchecked(copy, "triangles").filter(pl.col("losses").is_null())
    assert set(12 * blanks["accident_year"] + blanks["age"]) == {12 * 2014 + 15}
    assert "previous/selections.csv" in ratemaking("check", copy.path).output.replace("\\", "/")


def test_the_next_quarter_does_not_relabel_years_that_are_cut_anew(tmp_path):
    copy = rolled(tmp_path, "homeowners", 3)
    assert unchecked(copy, "triangles")["losses"].is_null().all()
    history = unchecked(copy, "excess_history")
    assert history.filter(pl.col("losses").is_null())["year"].to_list() == list(range(2010, 2015))
    assert "kept as they were, ending in September" in (copy.path / "README.md").read_text()


def test_commercial_property_takes_its_filed_changes_into_the_history(tmp_path):
    copy, day = rolled(tmp_path, "commercial_property", 12), date(2019, 1, 1)
    changes = copy.table("level_history").filter(effective_date=day)
    assert changes["change"].to_list() == [-0.010, -0.022, 0.061]
    assert row(copy.table("territories"), territory="02")["multiplier"] == 0.748
    prior = row(copy.table("prior_review"), segment="basic_group_1", measure="credibility")
    assert prior["value"] == 0.596
    costs = row(unchecked(copy, "present_loss_costs"), coverage="contents", symbol="OB")
    assert (costs["present_loss_cost"], costs["non_hurricane_loss_cost"]) == (0.045, 0.041)
    assert copy.table("class_level_history")["effective_date"].max() == day


@pytest.mark.parametrize(("months", "base"), [(3, 2017), (12, 2018)])
def test_personal_auto_moves_its_base_model_year(tmp_path, months, base):
    copy, last = rolled(tmp_path, "personal_auto", months), example("personal_auto")
    model_year = copy.open().settings.model_year
    assert (model_year.present_base, model_year.filed_base) == (2017, base)
    present, keys = unchecked(copy, "territory_experience"), {"territory": "01"}
    filed = row(last.table("model_year_loss_costs"), segment="collision", model_year=base, **keys)
    assert (
        row(present, segment="collision", **keys)["present_loss_cost"] == filed["filed_loss_cost"]
    )
    assert row(present, segment="bodily_injury", **keys)["present_loss_cost"] == 117
    assert row(unchecked(copy, "tiers"), tier="1")["present_loss_cost"] == 25.49


def test_another_state_takes_only_settings_and_multistate_tables(tmp_path):
    copy = rolled(tmp_path, "homeowners", 0, "OH")
    assert unchecked(copy, "territories").is_empty()
    assert_frame_equal(copy.table("indices"), example("homeowners").table("indices"))
    assert_frame_equal(copy.table("settings"), example("homeowners").table("settings"))


@pytest.mark.parametrize(
    ("line", "dated", "message"),
    [
        ("homeowners", "2014-09-30", "it is not before 2014-09-30"),
        ("personal_auto", "2015-09-30", "it is a review of homeowners"),
        ("homeowners", "2015-09-30", "the table segments is missing"),
    ],
)
def test_an_unfit_last_review_is_refused(tmp_path, homeowners, line, dated, message):
    homeowners.file("segments").unlink()
    root = tmp_path / "next"
    result = ratemaking("new", line, dated, "PA", "--from", homeowners.path, "--root", root)
    assert (result.exit_code, root.exists()) == (1, False)
    assert message in result.output


def test_a_review_of_records_asks_for_records_and_not_for_what_they_give(tmp_path):
    ratemaking("sample", "homeowners", "--policies", 2000, "--out", tmp_path / "sample")
    last = open_review(tmp_path / "sample")
    copy = rolled(tmp_path / "next", "homeowners", 12, last.folder.state, last.folder)
    folder = copy.open().folder
    assert (len(folder.files_of("policies")), folder.files_of("experience")) == (1, [])
    indicated = last.table("statewide_indications")["credibility_weighted_loss_cost"]
    prior = copy.table("prior_loss_costs")["prior_non_hurricane_loss_cost"]
    assert prior.to_list() == indicated.to_list()
    assert ratemaking("check", copy.path).exit_code == 1


def test_manual_loss_costs_by_class_take_the_filed_changes(tmp_path):
    ratemaking("sample", "commercial_property", "--policies", 5000, "--out", tmp_path / "sample")
    last = open_review(tmp_path / "sample")
    copy = rolled(tmp_path / "next", "commercial_property", 12, last.folder.state, last.folder)
    keys = {"segment": "basic_group_1", "class": "04"}
    base = last.settings.relativities.base_territory
    change = row(last.table("class_changes"), territory=base, **keys)["change"]
    old, new = (
        row(costs, coverage="buildings", **keys)["present_loss_cost"]
        for costs in (last.table("class_loss_costs"), unchecked(copy, "class_loss_costs"))
    )
    assert new != old
    assert new == pytest.approx(old * (1 + change), abs=0.001)
    assert not unchecked(copy, "class_loss_costs")["present_loss_cost"].has_nulls()
    assert len(unchecked(copy, "prior_review")) == 25

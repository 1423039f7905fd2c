import io
import json
import re
import subprocess
import sys

import polars as pl
import pytest

import ratemaking_assets
from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import get_line, line_names
from support.reviews import ratemaking, row

HOMEOWNERS = EXAMPLES / "homeowners"


def as_frame(result):
    assert result.exit_code == 0, result.output
    return pl.read_csv(io.StringIO(result.stdout), infer_schema=False)


def test_the_summary_is_shown_in_percentages():
    lines = ratemaking("preview", HOMEOWNERS).stdout.splitlines()
    assert lines[-1].split() == ["total", "406,003,602", "+6.9%", "+6.9%"]


def test_warnings_are_those_on_what_was_used_and_leave_the_output_readable(tmp_path):
    def warned(*arguments):
        result = ratemaking("preview", HOMEOWNERS, *arguments, "--format", "json")
        assert json.loads(result.stdout)
        return re.findall(r"^Warning: (?:.*/)?(\w+)(?:\.csv,|:)", result.stderr, re.MULTILINE)

    assert warned("lae_factors") == []
    assert warned("summary") == ["link_ratios"]
    assert warned("lae_factors", "--out", tmp_path) == ["selections", "selections", "link_ratios"]


def test_a_what_if_is_warned_of_in_place_of_its_base():
    arguments = "preview", HOMEOWNERS, "filed_loss_costs"
    assert "Warning: filed_loss_costs" not in ratemaking(*arguments).stderr
    tried = ratemaking(*arguments, "--select", "lae_ratio:homeowners=0.9")
    assert "Warning: filed_loss_costs" in tried.stderr


def test_a_total_of_years_is_null_in_a_frame_and_reads_total_when_exported():
    assert ratemaking_assets.preview(HOMEOWNERS, "excess_water_losses")["year"][-1] is None
    result = ratemaking("preview", HOMEOWNERS, "excess_water_losses", "--format", "json")
    assert json.loads(result.stdout)[-1]["year"] == "total"


def test_out_writes_every_exhibit(tmp_path, home):
    assert ratemaking("preview", HOMEOWNERS, "--out", tmp_path / "out").exit_code == 0
    assert {file.stem for file in (tmp_path / "out").iterdir()} == set(
        get_line("homeowners").exhibits
    )
    assert ",1.14\n" in (tmp_path / "out" / "lae_factors.csv").read_text()
    assert not home.exists()


def test_text_that_a_spreadsheet_would_run_is_exported_as_text(homeowners):
    homeowners.set("selections", "reason", "=1+1", segment="homeowners")
    frame = as_frame(ratemaking("preview", homeowners.path, "selected_values", "--format", "csv"))
    assert row(frame, segment="homeowners")["reason"] == "'=1+1"


@pytest.mark.parametrize("line", line_names())
def test_a_preview_imports_neither_dagster_nor_duckdb(line):
    command = [sys.executable, "-X", "importtime", "-m", "ratemaking_assets", "preview"]
    ran = subprocess.run([*command, EXAMPLES / line], capture_output=True, text=True, check=True)
    imported = {entry.rpartition("|")[2].strip() for entry in ran.stderr.splitlines()}
    assert "polars" in imported
    assert not imported & {"dagster", "duckdb", "typst", "openpyxl"}


def test_exit_status_tells_bad_data_from_a_wrong_call(homeowners):
    wrong = ratemaking("preview", homeowners.path, "sumary")
    assert (wrong.exit_code, "Did you mean summary?" in wrong.stderr) == (2, True)
    assert ratemaking("preview", homeowners.path, "--select", "lae_ratio").exit_code == 2
    homeowners.file("experience").unlink()
    bad = ratemaking("preview", homeowners.path)
    assert (bad.exit_code, bad.stdout) == (1, "")
    assert "experience" in bad.stderr


def test_a_trial_gives_what_editing_the_file_gives(homeowners):
    before = homeowners.file("selections").read_bytes()
    trials = [
        "lae_ratio:homeowners:=16%",
        "link_ratio:owners:15=1.05",
        "relative_factor:condominium:30=",
    ]
    options = [word for trial in trials for word in ("--select", trial)]
    tried = as_frame(
        ratemaking("preview", homeowners.path, "filed_loss_costs", "--format", "csv", *options)
    )
    assert homeowners.file("selections").read_bytes() == before
    assert row(tried, segment="owners", territory="04")["filed_loss_cost_base"] == "240.01"
    homeowners.select("lae_ratio", "homeowners", None, 0.16)
    homeowners.select("link_ratio", "owners", 15, 1.05)
    homeowners.drop("selections", key=30)
    edited = homeowners.table("filed_loss_costs")["filed_loss_cost"]
    assert tried["filed_loss_cost"].cast(pl.Float64).to_list() == edited.to_list()


def test_a_trial_is_shown_beside_the_base():
    result = ratemaking("preview", HOMEOWNERS, "--select", "filed_change:tenants=0")
    assert ["tenants", "-2.5%", "0.0%"] in [line.split() for line in result.stdout.splitlines()]


@pytest.mark.parametrize(
    "trial", ["water_backup_limit_factor::7=2", "lae_ratio:homeowners=14.5", "tail_factor:owners="]
)
def test_a_trial_that_cannot_apply_is_refused(trial):
    result = ratemaking("preview", HOMEOWNERS, "--select", trial)
    assert (result.exit_code, "the selections to try" in result.stderr) == (1, True)


def test_a_setting_is_tried_as_if_the_file_had_it(homeowners):
    changes = (
        "--set",
        "experience.year_weights=[0, 0, 0, 0.5, 0.5]",
        "--set",
        "rounding=none",
    )
    tried = ratemaking("preview", homeowners.path, "--format", "csv", *changes)
    homeowners.setting("experience.year_weights", [0, 0, 0, 0.5, 0.5])
    homeowners.setting("rounding", "none")
    both = pl.read_csv(tried.stdout_bytes)
    assert both["filed_change"].to_list() == pytest.approx(homeowners.table()["filed_change"])
    assert both["filed_change_base"][-1] == 0.069


def test_a_setting_may_supply_what_the_file_lacks(homeowners):
    homeowners.setting("effective_date", None)
    result = ratemaking("preview", homeowners.path, "--set", "effective_date=2016-04-01")
    assert "There is no base" in result.stderr
    assert "+6.9%" in result.stdout


def test_a_setting_without_a_value_sign_is_a_wrong_call(homeowners):
    assert ratemaking("preview", homeowners.path, "--set", "rounding").exit_code == 2

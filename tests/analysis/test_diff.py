import io
from datetime import date

import polars as pl
import pytest

from ratemaking_assets.folders.folder import EXAMPLES
from support.reviews import ReviewCopy, ratemaking

OLD = EXAMPLES / "homeowners"


def moves(old, new):
    """Each segment's steps, having checked that they add up."""
    result = ratemaking("diff", old, new, "--format", "csv")
    assert result.exit_code == 0, result.output
    steps = {}
    for (segment,), rows in pl.read_csv(io.StringIO(result.stdout)).group_by("segment"):
        steps[segment] = dict(rows.select("step", "change").iter_rows())
        first, last = steps[segment].pop("old"), steps[segment].pop("new")
        assert first + sum(steps[segment].values()) == pytest.approx(last, abs=1e-11)
    return steps


@pytest.mark.parametrize(
    ("driver", "name", "edit"),
    [
        ("experience", "experience", lambda r: r.scale("experience", "losses", 1.1, year=2014)),
        ("development", "triangles", lambda r: r.scale("triangles", "losses", 0.9, age=15)),
        ("trend", "indices", lambda r: r.scale("indices", "value", 1.02, period_end="2015-03-31")),
        ("trend", "effective_date", lambda r: r.setting("effective_date", date(2016, 10, 1))),
        ("excess", "excess_history", lambda r: r.scale("excess_history", "wind_losses", 0.5)),
        ("judgment", "lae_ratio", lambda r: r.select("lae_ratio", "homeowners", None, 0.2)),
    ],
)
def test_the_whole_move_falls_on_the_one_input_that_differs(homeowners, driver, name, edit):
    edit(homeowners)
    total = homeowners.table()["indicated_change"][-1]
    assert total != 0.069
    assert moves(OLD, homeowners.path)["total"] == {driver: pytest.approx(total - 0.069)}
    assert f" {name} " in ratemaking("diff", OLD, homeowners.path).stdout


def test_several_differences_are_swapped_in_order(homeowners):
    homeowners.scale("experience", "losses", 1.1, segment="tenants")
    tenants = homeowners.table()["indicated_change"][1]
    homeowners.scale("expenses", "lae", 1.5)
    homeowners.drop("selections", segment="homeowners")
    steps = moves(OLD, homeowners.path)
    assert list(steps["tenants"]) == ["experience", "lae", "judgment"]
    assert steps["tenants"]["experience"] == pytest.approx(tenants + 0.025)
    # The old selection still overrides the new expenses until judgment is swapped.
    assert steps["owners"]["experience"] == steps["owners"]["lae"] == 0


def test_a_new_year_is_one_step_with_all_that_it_cannot_do_without(homeowners):
    dated = homeowners.path.parent.rename(homeowners.path.parent.with_name("2015-09-30"))
    later = ReviewCopy(dated / "PA")
    for table in ("experience", "excess_history"):
        later.set(table, "year", pl.col("year").cast(int) + 1)
    later.set("indices", "period_end", pl.col("period_end").str.to_date().dt.offset_by("1y"))
    later.setting("effective_date", date(2017, 4, 1))
    later.setting("prior_effective_date", date(2016, 4, 1))
    later.setting("development.evaluation_date", date(2015, 12, 31))
    later.setting("trend.latest_quarter_end", date(2016, 3, 31))
    later.select("lae_ratio", "homeowners", None, 0.2)
    steps = moves(OLD, later.path)["total"]
    assert steps == {
        "judgment": pytest.approx(0.051, abs=0.001),
        "experience and trend and excess": 0,
    }


def test_the_layout_of_a_file_is_no_difference(homeowners):
    homeowners.write("triangles", homeowners.read("triangles").reverse())
    assert (
        "No input, setting or selection differs." in ratemaking("diff", OLD, homeowners.path).stdout
    )


def test_out_draws_the_waterfall(homeowners, tmp_path):
    homeowners.select("lae_ratio", "homeowners", None, 0.2)
    assert ratemaking("diff", OLD, homeowners.path, "--out", tmp_path / "why").exit_code == 0
    assert (tmp_path / "why" / "waterfall.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("line", ["commercial_property", "personal_auto"])
def test_the_other_lines_take_the_same_steps(line, tmp_path):
    draft = ReviewCopy.of(line, tmp_path)
    draft.scale("triangles", "losses", 0.95, age=15)
    draft.setting("rounding", "none")
    steps = moves(EXAMPLES / line, draft.path)["total"]
    assert list(steps) == ["development", "judgment"]
    assert steps["development"] > 0.005


def test_between_reviews_from_records_a_selection_is_still_judgment(tmp_path):
    for seed, name in ((1, "old"), (1, "draft"), (2, "other")):
        options = ["--policies", 20_000, "--seed", seed, "--out", tmp_path / name]
        assert ratemaking("sample", "homeowners", *options).exit_code == 0
    [settings] = (tmp_path / "draft").rglob("review.toml")
    selections = "name,segment,key,value,reason\ntail_factor,owners,,1.1,A test.\n"
    settings.with_name("selections.csv").write_text(selections)
    assert list(moves(tmp_path / "old", tmp_path / "draft")["total"]) == ["judgment"]
    assert "experience" in moves(tmp_path / "old", tmp_path / "other")["total"]


def test_reviews_of_two_lines_are_not_compared():
    result = ratemaking("diff", OLD, EXAMPLES / "personal_auto")
    assert (result.exit_code, "different lines" in result.stderr) == (1, True)


def test_a_change_of_year_weights_is_judgment(homeowners):
    homeowners.setting("experience.year_weights", [0, 0, 0, 0.5, 0.5])
    homeowners.scale("experience", "losses", 1.1, segment="tenants")
    steps = moves(OLD, homeowners.path)["owners"]
    assert steps["experience"] == 0
    assert steps["judgment"] != 0

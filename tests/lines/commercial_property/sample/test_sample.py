"""A synthetic commercial property review, from its records to its filed changes."""

import polars as pl
import pytest

from ratemaking_assets.lines import open_review
from support.property_records import G1, G2, SC
from support.records import beside_planted, sample
from support.reviews import row


@pytest.fixture(scope="module")
def review(tmp_path_factory):
    return sample("commercial_property", tmp_path_factory.mktemp("sample"), 60_000).open()


def selecting(review, name, segment, key, value):
    rows = review.table("selections")
    new = pl.DataFrame([(name, segment, key, value, "A test.")], rows.schema, orient="row")
    rows = pl.concat([rows, new]).unique(rows.columns[:3], keep="last")
    return review.replacing({"selections": rows})


@pytest.mark.slow
def test_a_large_sample_recovers_the_planted_truth(tmp_path):
    """The bounds are about three standard errors. Group I has fewer claims, and large ones."""
    review = sample("commercial_property", tmp_path, 1_500_000).open()
    for exhibit, column, group_1, others in (
        ("statewide_indications", "weighted_experience_ratio", 0.05, 0.025),
        ("summary", "indicated_change", 0.08, 0.04),
        ("relativities", "formula_relativity", 0.10, 0.06),
    ):
        for found in beside_planted(review, exhibit).to_dicts():
            bound = group_1 if found["segment"] == G1 else others
            assert found[column] == pytest.approx(found[f"{column}_planted"], abs=bound), found
    types = beside_planted(review, "policy_type_relativities")
    assert (types["formula_relativity"] - types["formula_relativity_planted"]).abs().max() < 0.04


def test_selections_tried_side_by_side_move_what_each_does_in_a_fresh_review(review):
    """The trials share one book, with its kept answers, between threads."""

    def total_change(review):
        segments = review.table("summary").filter(pl.col("segment") != "total")
        weights = segments["aggregate_loss_costs"]
        return segments["indicated_change"].dot(weights) / weights.sum()

    trials = review.table("sensitivity").filter(name="severity_trend", key="contents")
    assert (trials["indicated_move"] > 0.001).sum() == 3
    for *address, value, move in trials.select(
        "name", "segment", "key", "alternative", "indicated_move"
    ).rows():
        fresh = selecting(open_review(review.folder.path), *address, value)
        assert move == pytest.approx(total_change(review) - total_change(fresh))


def test_the_cells_add_up_to_the_state_and_nothing_is_back_solved(review):
    sums = pl.col("adjusted_losses").sum()
    cells, state = (
        review.table(name).group_by("segment", "year").agg(sums).sort("segment", "year")
        for name in ("cell_years", "adjusted_losses")
    )
    assert (cells["adjusted_losses"] - state["adjusted_losses"]).abs().max() < 1
    for name in ("experience", "cell_experience", "cell_credibility"):
        assert review.table(name).select(pl.col("^implied_.*$").count()).sum_horizontal()[0] == 0
    assert review.table("filed_loss_costs")["latest_loss_costs"].min() > 0


@pytest.mark.parametrize(
    "selection",
    [
        ("severity_trend", SC, "contents", 0.2),
        ("frequency_trend", SC, "contents", 0.1),
        ("annual_change", None, "contents", 0.2),
        ("written_change", SC, "contents", -0.1),
    ],
)
def test_trend_reaches_the_relativities(review, selection):
    buildings = {"segment": SC, "variable": "class", "level": "01"}
    before, after = (
        row(each.table("relativities"), **buildings)["formula_relativity"]
        for each in (review, selecting(review, *selection))
    )
    assert after < before - 0.02


def test_lae_and_development_reach_the_cells(review):
    before = review.table("cell_years")
    loaded = selecting(review, "lae_ratio", "property", None, 0.221).table("cell_years")
    assert loaded["adjusted_losses"].to_list() == pytest.approx(
        list(before["adjusted_losses"] * 1.1)
    )
    developed = selecting(review, "link_ratio", G1, "15", 2.0).table("cell_years")
    moved = before.filter((developed["adjusted_losses"] - before["adjusted_losses"]).abs() > 0.01)
    assert moved.select("segment", "year").unique().rows() == [(G1, 2024)]


def test_k_is_estimated_again_on_the_cells_that_a_cap_merges(review):
    options = review.settings.relativities.model_copy(update={"package_factor_limits": [1, 1]})
    capped = review.replacing(settings=review.settings.model_copy(update={"relativities": options}))
    scales = {"10": 1.0, "32": 1 / 0.8, "34": 1 / 1.1, "37": 1 / 0.9}
    volume = pl.col("loss_costs") * pl.col("policy_type").replace_strict(scales)
    years = (
        capped.table("cell_years")
        .filter(segment=G1, territory="03")
        .group_by("class", "year")
        .agg(volume.sum(), pl.col("adjusted_losses").sum())
    )
    cells = [cell.drop("class", "year").rows() for cell in years.partition_by("class")]
    sums = [(sum(p for p, _ in cell), sum(losses for _, losses in cell)) for cell in cells]
    within = sum(
        p * (losses / p - cell_losses / cell_p) ** 2
        for cell, (cell_p, cell_losses) in zip(cells, sums, strict=True)
        for p, losses in cell
    ) / (4 * 4)
    pool = {"territory": "03", "policy_group": "monoline"}
    estimate = row(capped.table("pool_constants"), **pool, run="capped")
    assert estimate["within_variance"] == pytest.approx(within)
    constants = row(capped.table("cell_credibility"), **pool)
    assert constants["k_after_cap"] == (estimate["k"] or 1e15)


@pytest.mark.parametrize("kept", [G1, G2, SC])
def test_records_of_one_segment_are_enough(tmp_path, kept):
    copy = sample("commercial_property", tmp_path, 10_000)
    whole = row(copy.table("summary"), segment=kept)
    for file in copy.path.rglob("*.parquet"):
        pl.read_parquet(file).filter(segment=kept).write_parquet(file)
    copy.write("selections", copy.read("selections").filter(segment=kept))
    for table, segment in (("territories", G1), ("present_loss_costs", G2), ("hurricanes", G2)):
        if segment != kept:
            copy.file(table).unlink()
    review = copy.open()
    assert review.problems(name for name in review.line.nodes if name != "sensitivity") == []
    assert row(review.table("summary"), segment=kept) == pytest.approx(whole)

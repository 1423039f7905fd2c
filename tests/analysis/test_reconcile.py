import shutil

import pytest

from ratemaking_assets.folders.folder import EXAMPLES
from support.reviews import ratemaking

KNOWN = (
    "exhibit,key,column,printed,computed,cause,note\nsummary,owners,filed_change,0.08,{},typo,\n"
)


@pytest.fixture
def published(homeowners):
    (homeowners.path / "published").mkdir()
    return homeowners.path / "published"


def test_the_examples_reconcile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = ratemaking("reconcile")
    assert result.exit_code == 0
    assert "2,037 of 2,053 printed figures exact, 16 explained, 0 unexplained" in result.stdout


def test_figures_are_compared_at_their_own_precision(homeowners, published):
    (published / "summary.csv").write_text("segment,filed_change\nowners,0.07\ntenants,-0.0250\n")
    result = ratemaking("reconcile", homeowners.path)
    assert (result.exit_code, "2 of 2 printed figures exact" in result.stdout) == (0, True)


def test_a_difference_fails_until_it_is_explained_as_it_stands(homeowners, published):
    (published / "summary.csv").write_text("segment,filed_change\nowners,0.08\n")
    result = ratemaking("reconcile", homeowners.path)
    assert result.exit_code == 1
    assert "summary owners filed_change 0.08 0.07 NOT EXPLAINED" in " ".join(result.stdout.split())
    (published / "known_differences.csv").write_text(KNOWN.format("0.07"))
    assert ratemaking("reconcile", homeowners.path).exit_code == 0
    (published / "known_differences.csv").write_text(KNOWN.format("0.06"))
    assert ratemaking("reconcile", homeowners.path).exit_code == 1


def test_a_printed_row_that_the_exhibit_lacks_is_a_difference(homeowners, published):
    (published / "summary.csv").write_text("segment,filed_change\nfarms,0.07\n")
    assert ratemaking("reconcile", homeowners.path).exit_code == 1


def test_nothing_to_reconcile_is_no_success(homeowners):
    result = ratemaking("reconcile", homeowners.path)
    assert (result.exit_code, "nothing to reconcile" in result.stderr) == (1, True)


def test_a_changed_input_breaks_the_tie(tmp_path):
    copy = shutil.copytree(EXAMPLES / "homeowners", tmp_path / "homeowners")
    [selections] = copy.rglob("selections.csv")
    selections.write_text(selections.read_text().replace("0.145", "0.150"))
    assert ratemaking("reconcile", copy).exit_code == 1

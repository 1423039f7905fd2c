"""The API for notebooks."""

import re
from concurrent.futures import ThreadPoolExecutor

import polars as pl
import pytest
from pypdf import PdfReader

import ratemaking_assets
from ratemaking_assets import InputError, open_review
from ratemaking_assets.folders.folder import EXAMPLES
from support.reviews import ROOT


@pytest.fixture(scope="module")
def base():
    review = open_review(EXAMPLES / "homeowners")
    review.table()
    return review


def test_a_what_if_equals_the_edited_folder(base, homeowners):
    losses = base.table("experience").with_columns(pl.col("losses") * 2)
    tried = base.what_if(selections={"lae_ratio:homeowners": 0.2}, tables={"experience": losses})
    tried = tried.what_if(settings={"development.average": "volume"})
    homeowners.select("lae_ratio", "homeowners", None, 0.2)
    homeowners.scale("experience", "losses", 2)
    homeowners.setting("development.average", "volume")
    assert tried.table("filed_loss_costs").equals(homeowners.table("filed_loss_costs"))
    assert base.table().equals(ratemaking_assets.preview(EXAMPLES / "homeowners"))


def test_a_what_if_recomputes_only_what_it_touches(base):
    tried = base.what_if(selections={"lae_ratio:homeowners": 0.2})
    kept = [
        name
        for name in ("link_ratios", "excess_factors", "lae_factors", "summary")
        if tried._review.table(name) is base._review.table(name)
    ]
    assert kept == ["link_ratios", "excess_factors"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"selections": {"lae_ration:homeowners": 0.2}}, "Did you mean lae_ratio?"),
        ({"settings": {"development.averages": "volume"}}, "Did you mean average?"),
        ({"settings": {"policy_months": 0}}, "policy_months is 0"),
        ({"settings": {"triangles.thousands": True}}, "says how the folder is read"),
        ({"settings": {"experience.year_weights.owners": [1]}}, "has one value for all"),
        ({"tables": {"summary": pl.DataFrame()}}, "summary is not an input table"),
        (
            {"tables": {"expenses": {"group": ["a"], "year": [1.5], "losses": [9], "lae": [1]}}},
            "expenses, row 1, column year",
        ),
    ],
)
def test_a_faulty_what_if_is_refused(base, changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        base.what_if(**changes)


def test_a_comparison_names_the_difference_and_its_move(base):
    compared = base.compare(base.what_if(selections={"lae_ratio:homeowners": 0.1}))
    assert compared.differences["name"].to_list() == ["lae_ratio"]
    total = compared.moves.filter(segment="total")["change"].to_list()
    assert total == pytest.approx([0.069, -0.042, 0.027])
    assert compared.table["filed_change_base"][-1] == 0.069
    assert "Filed change, new" in compared._repr_html_()


def test_an_explanation_works_out_the_figure(base):
    assert "→ 240.01" in repr(base.explain("filed_loss_costs", "owners", "04"))


def test_users_text_stays_text_in_a_display(base):
    rows = base.table("selections").with_columns(reason=pl.lit("<b>bold</b>"))
    html = base.what_if(tables={"selections": rows}).show("selected_values")._repr_html_()
    assert "&lt;b&gt;bold" in html
    assert "<b>" not in html


def test_an_exhibit_shows_its_formats_footnotes_and_chart(base):
    html = base.show("development_factors")._repr_html_()
    assert "<svg" in html
    assert "<li>" in html
    assert "+6.9%" in base._repr_html_()


def test_threads_get_the_answers_that_one_thread_gets(base):
    def change(review, ratio):
        return review.what_if(selections={"lae_ratio:homeowners": ratio}).table()["filed_change"][
            -1
        ]

    ratios, fresh = [0.1, 0.2, 0.3, 0.4], open_review(EXAMPLES / "homeowners")
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(change, [fresh] * 4, ratios))
    assert found == [change(base, ratio) for ratio in ratios]
    assert len(set(found)) == 4


def test_the_manual_runs_and_its_package_says_that_it_is_a_what_if(homeowners, monkeypatch):
    monkeypatch.chdir(homeowners.path.parents[3])
    page = (ROOT / "docs/guide/notebooks.md").read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)), names)
    [pdf] = homeowners.path.parents[3].glob("out/*.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages[:6])
    assert "This is a what-if" in " ".join(text.split())

from datetime import date

import polars as pl
import pytest
from click.testing import CliRunner

from ratemaking_assets.cli import main
from ratemaking_assets.graph import Review
from ratemaking_assets.store import Store
from ratemaking_assets.store.query import query
from support.reviews import ReviewCopy, ratemaking
from support.storing import commit, rows


@pytest.fixture(scope="module")
def two_states(tmp_path_factory):
    root = tmp_path_factory.mktemp("two_states")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RATEMAKING_STORE", str(root / "store"))
        commit(ReviewCopy.of("homeowners", root).path)
        ohio = ReviewCopy.of("homeowners", root, "OH")
        commit(ohio.path)
        ohio.scale("experience", "losses", 1.1)
        commit(ohio.path)
    return root / "store"


@pytest.fixture
def stored(two_states, monkeypatch):
    monkeypatch.setenv("RATEMAKING_STORE", str(two_states))


def test_a_table_holds_the_current_version_of_each_review(stored):
    text = "select state, review_date, filed_change from Homeowners.SUMMARY where is_total"
    assert query(Store(), text).rows() == [
        ("OH", date(2014, 9, 30), 0.206),
        ("PA", date(2014, 9, 30), 0.069),
    ]


def test_totals_need_not_be_counted_twice(stored):
    text = """
        select is_total, sum(aggregate_loss_costs) as dollars
        from homeowners.summary where state = 'PA' group by all order by all
    """
    assert query(Store(), text).rows() == [(False, 406_003_602), (True, 406_003_602)]


def test_history_holds_every_version_and_what_it_came_from(stored):
    text = """
        select summary.is_current, filed_change, count(*) over (partition by sha256) as alike
        from history.homeowners.summary join history.store.input_files using (state, version)
        where is_total and table_name = 'experience' order by state, filed_change
    """
    assert query(Store(), text).rows() == [(False, 0.069, 2), (True, 0.206, 1), (True, 0.069, 2)]
    assert rows("select state from store.reviews") == [{"state": "OH"}, {"state": "PA"}]


def test_only_the_tables_named_are_read(stored, monkeypatch):
    read, tables = [], Store.tables
    monkeypatch.setattr(Store, "tables", lambda *given: read.append(given[2]) or tables(*given))
    assert len(rows("from homeowners.summary")) == 8
    assert read == ["summary"]


def test_tables_can_be_listed_and_described(stored):
    names = {row["name"] for row in rows("show tables;")}
    assert {"homeowners.triangles", "homeowners.link_ratios", "store.reviews"} <= names
    types = {
        row["column_name"]: row["column_type"] for row in rows("describe homeowners.triangles")
    }
    assert (types["review_date"], types["age"], types["is_total"]) == ("DATE", "BIGINT", "BOOLEAN")


def test_releases_with_other_columns_are_read_together(homeowners, tmp_path, monkeypatch):
    commit(homeowners.path)
    tables = Review.tables

    def as_another_release(review, names=None):
        frames = tables(review, names)
        if names is not None:
            return frames
        dollars = pl.col("aggregate_loss_costs").cast(pl.Int64)
        summary = frames["summary"].drop("filed_change").with_columns(dollars, state=pl.lit("x"))
        return {"summary": summary}

    monkeypatch.setattr(Review, "tables", as_another_release)
    commit(ReviewCopy.of("homeowners", tmp_path / "reviews", "OH").path)
    text = """
        select state, summary_state, aggregate_loss_costs, filed_change
        from homeowners.summary where is_total
    """
    expected = [("OH", "x", 406_003_602, None), ("PA", None, 406_003_602, 0.069)]
    assert query(Store(), text).rows() == expected
    assert rows("select distinct state from homeowners.triangles") == [{"state": "PA"}]


def test_each_format_takes_any_type():
    text = "-- A comment.\nselect sum(2) n, 1.50 d, [1, 2] l, interval 3 day i, '04' t, null z"
    assert rows(text) == [{"n": 2, "d": 1.5, "l": "[1, 2]", "i": "3 days", "t": "04", "z": None}]
    as_csv = ratemaking("sql", text, "--format", "csv").stdout
    assert as_csv == 'n,d,l,i,t,z\n2,1.5,"[1, 2]",3 days,04,\n'
    assert ratemaking("sql", text).stdout.splitlines()[2].split()[:2] == ["2", "1.5"]


def test_a_query_may_come_from_standard_input(stored):
    text = "\ufeffselect count(*) n from store.reviews"
    assert CliRunner().invoke(main, ["sql", "-", "--format", "csv"], input=text).stdout == "n\n2\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "it is empty"),
        ("selec 1", "syntax error"),
        ("select filed from homeowners.summary", "filed_change"),
        ("from homeowners.sumary", "Did you mean summary?"),
        ("from summary", "Name its line: homeowners.summary"),
        ("from homeowner.summary", "Did you mean homeowners?"),
        ("from results", "`show tables` lists them"),
        ("delete from homeowners.summary", "Can only delete from base table"),
    ],
)
def test_a_wrong_query_is_a_wrong_call(stored, text, message):
    result = ratemaking("sql", text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_an_empty_store_says_how_to_fill_it(home):
    result = ratemaking("sql", "from homeowners.summary")
    assert result.exit_code == 1
    assert "Start with `ratemaking run`" in result.stderr
    assert not home.exists()

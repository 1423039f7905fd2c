"""The store in a bucket of moto's S3 server, on loopback."""

import os
import sys

import pytest

from ratemaking_assets import InputError
from ratemaking_assets.orchestration.metadata.tables import report_metadata
from ratemaking_assets.store import Snapshot, Store, StoreError
from support.pages import page_at
from support.reviews import ratemaking
from support.storing import commit, rows

pytestmark = pytest.mark.slow


@pytest.fixture
def server(monkeypatch, tmp_path):
    s3fs, moto = pytest.importorskip("s3fs"), pytest.importorskip("moto.server")
    server = moto.ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
    server.start()
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    settings = {
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
        "AWS_ACCESS_KEY_ID": "testing",
        "AWS_SECRET_ACCESS_KEY": "testing",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": str(tmp_path / "none"),
        "AWS_SHARED_CREDENTIALS_FILE": str(tmp_path / "none"),
        "AWS_MAX_ATTEMPTS": "1",
        "no_proxy": "127.0.0.1",
        "RATEMAKING_STORE": f"s3://results/{tmp_path.name}/",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    s3fs.S3FileSystem.clear_instance_cache()
    s3fs.S3FileSystem().makedirs("results", exist_ok=True)
    yield server
    server.stop()


def test_versions_are_stored_skipped_and_queried(server, homeowners, home):
    folder = homeowners.open().folder
    assert Store().unchanged(Snapshot.of(folder)) is None
    first = commit(homeowners.path, {"report.pdf": b"%PDF"})
    assert Store().unchanged(Snapshot.of(folder)) == first
    homeowners.scale("experience", "losses", 1.1)
    commit(homeowners.path)
    totals = "select is_current, filed_change from history.homeowners.summary where is_total"
    assert [tuple(row.values()) for row in rows(totals)] == [(True, 0.206), (False, 0.069)]
    assert Store().attachment(first, "report.pdf") == b"%PDF"
    assert not home.exists()


def test_a_commit_that_is_stopped_leaves_no_object(server, homeowners):
    review = homeowners.open()
    snapshot = Snapshot.of(review.folder)
    homeowners.scale("experience", "losses", 1.1)
    with pytest.raises(InputError, match="it changed while"):
        Store().commit(snapshot, review)
    assert Store().lines() == []


def test_a_missing_bucket_is_named(server, homeowners, monkeypatch):
    monkeypatch.setenv("RATEMAKING_STORE", "s3://missing/store")
    with pytest.raises(StoreError, match="s3://missing/store: the bucket missing does not exist"):
        commit(homeowners.path)
    for command in (["sql", "from homeowners.summary"], ["portfolio"]):
        result = ratemaking(*command)
        assert (result.exit_code, "the bucket missing does not exist" in result.stderr) == (1, True)


def test_the_ui_serves_a_report_and_a_table_from_the_bucket(server, homeowners):
    version = commit(homeowners.path, {"PA report.pdf": b"%PDF"})
    link = report_metadata(Store(), version)["pdf"].value
    assert page_at(link) == (200, "%PDF")
    assert "+6.9%" in page_at(f"/tables/{version.key}/summary")[1]


def test_a_server_that_is_down_is_not_taken_for_an_empty_store(server, homeowners):
    server.stop()
    server._server.server_close()
    with pytest.raises(StoreError, match="cannot read the store at s3://results"):
        Store().current(homeowners.open().folder)


def test_without_the_extra_the_error_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "s3fs", None)
    monkeypatch.setenv("RATEMAKING_STORE", "s3://results")
    result = ratemaking("sql", "select 1")
    assert result.exit_code == 1
    assert ".[cluster]" in result.stderr

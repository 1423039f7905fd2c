"""A review folder and a home, exactly as release 2f0ab84 wrote them. Never write them again.

The home is that of one `ratemaking run` of the folder, with its paths replaced by /reviews and
/home. A new format gets files of its own.
"""

import shutil
import tarfile
from pathlib import Path

import dagster as dg
import pytest

from ratemaking_assets.definitions import defs
from ratemaking_assets.lines import open_review
from ratemaking_assets.orchestration.instance import open_instance
from ratemaking_assets.store import Store
from support.pages import page_at
from support.reviews import ratemaking
from support.running import PA, Project
from support.storing import rows

HERE = Path(__file__).parent
REVIEWS = HERE / "reviews_1"


@pytest.fixture
def version(home):
    with tarfile.open(HERE / "home_1.tar.xz") as archive:
        archive.extractall(home, filter="data")
    [version] = Store().reviews()
    return version


def test_the_folder_gives_the_figures_that_the_release_stored(version):
    review = open_review(REVIEWS)
    assert review.problems() == []
    for name in ("triangles", "selections", "summary", "filed_loss_costs"):
        then = Store().table(version, name)
        assert review.table(name).select(then.columns).equals(then), name


def test_the_store_opens_whole(version):
    assert len(version.tables) > 40
    for name in version.tables:
        assert Store().table(version, name).width > 0
    assert [Store().attachment(version, name)[:2] for name in version.attachments] == [b"%P", b"PK"]
    assert rows("select filed_change from homeowners.summary where is_total") == [
        {"filed_change": 0.069}
    ]
    assert rows("from store.warnings") == []
    assert "+6.9%" in page_at(f"/tables/{version.key}/summary")[1]
    assert "up to date" in ratemaking("portfolio", REVIEWS).stdout


@pytest.mark.slow
def test_the_dagster_home_keeps_its_history_and_takes_new_runs(version, tmp_path, monkeypatch):
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(shutil.copytree(REVIEWS, tmp_path / "reviews")))
    with open_instance() as instance:
        project, [old] = Project(defs, instance, "homeowners"), instance.get_runs()
        assert (old.run_id, old.is_success) == (version.run_id, True)
        assert instance.get_dynamic_partitions("homeowners_state_line") == ["PA-homeowners"]
        events = instance.all_logs(old.run_id, dg.DagsterEventType.ASSET_MATERIALIZATION)
        assert {event.asset_materialization.asset_key.path[1] for event in events} > {
            *version.tables
        }
        assert project.shown(PA, "summary")["stored_version"] == version.version

        assert project.materialize(PA, "summary").success
        assert project.stale(PA) == {"report"}
        assert project.shown(PA, "link_ratios")["stored_version"] != version.version
        assert len(instance.get_runs()) == len(Store().history("homeowners")) == 2

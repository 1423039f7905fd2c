"""The sensors, tick by tick."""

import shutil
import time

import dagster as dg
import pytest

from ratemaking_assets.folders.drafts import mark_draft
from ratemaking_assets.orchestration.instance import LAUNCHED_RUNS, locked, open_instance
from ratemaking_assets.orchestration.sensors import QUIET_SECONDS, FolderWatch
from ratemaking_assets.store import Store
from support.reviews import ratemaking
from support.tiny_line import TinyReview

pytestmark = pytest.mark.slow
PA, OH = "2025-12-31|PA-tiny", "2025-12-31|OH-tiny"


class Daemon:
    def __init__(self, instance, root):
        self.watch = FolderWatch(instance, root, Store(), ["tiny", "rate_review"])
        self.instance, self.cursor, self.now = instance, None, time.time()

    def tick(self, after=QUIET_SECONDS):
        self.now += after
        self.result = self.watch.tick(self.cursor, self.now)
        self.cursor = self.result.cursor or self.cursor
        return [request.partition_key for request in self.result.run_requests or []]

    def settle(self):
        return self.tick() + self.tick()

    def registered(self):
        requests = self.result.dynamic_partitions_requests
        return {request.partitions_def_name: request.partition_keys for request in requests}


@pytest.fixture
def daemon(root, tiny):
    with open_instance() as instance:
        yield Daemon(instance, root)


def test_a_new_review_is_registered_and_run_once_its_files_stop_changing(tiny, daemon):
    assert daemon.tick() == []
    tiny.set("losses", 110)
    assert daemon.tick() == []
    assert daemon.tick(after=1) == []
    assert daemon.tick() == [PA]
    assert daemon.registered() == {
        "tiny_state_line": ["PA-tiny"],
        "tiny_review_date": ["2025-12-31"],
    }
    assert daemon.settle() == []


def test_a_line_of_any_name_runs_in_the_rate_review_job(root, daemon):
    daemon.settle()
    folder = root / "Dwelling fire/2025-12-31/TX"
    folder.mkdir(parents=True)
    (folder / "review.toml").write_text('kind = "rate_review"')
    assert daemon.settle() == ["2025-12-31|TX-dwelling_fire"]
    assert daemon.result.run_requests[0].job_name == "rate_review"
    assert daemon.registered()["rate_review_state_line"] == ["TX-dwelling_fire"]


def test_a_shared_table_reruns_every_state_and_a_state_only_itself(tiny, root, daemon):
    ohio = TinyReview.write(root, "OH")
    assert daemon.settle() == [OH, PA]
    ohio.set("losses", 110)
    assert daemon.settle() == [OH]
    (tiny.path / "notes.csv").rename(tiny.path.parent / "notes.csv")
    assert daemon.settle() == [OH, PA]


@pytest.mark.parametrize("is_bad", [False, True])
def test_what_the_command_has_run_is_not_run_again(tiny, daemon, is_bad):
    tiny.set("losses", -1 if is_bad else 100)
    assert ratemaking("run", tiny.path).exit_code == is_bad
    assert daemon.settle() == []
    (tiny.path / "losses.csv").touch()
    assert daemon.settle() == []
    tiny.set("expenses", 30)
    assert daemon.settle() == [PA]


def test_it_waits_for_a_run_in_progress_until_its_process_dies(daemon, home):
    with locked("a-run-of-the-command"):
        assert daemon.settle() == []
    run = daemon.instance.add_run(dg.DagsterRun("tiny", tags={"dagster/partition": PA}))
    with locked(run.run_id, LAUNCHED_RUNS):
        assert daemon.settle() == []
    (home / "dagster" / LAUNCHED_RUNS / run.run_id).touch()  # as a killed process leaves it
    assert daemon.tick() == [PA]
    assert daemon.instance.get_run_by_id(run.run_id).is_failure


def test_a_new_draft_is_registered_but_not_run_until_it_is_edited(tiny, daemon):
    mark_draft(tiny.path)
    assert daemon.settle() == []
    assert daemon.registered()["tiny_state_line"] == ["PA-tiny"]
    tiny.set("losses", 110)
    assert daemon.settle() == [PA]


def test_a_deleted_draft_is_cleared_once(project, tiny, daemon):
    tiny.set("losses", -1)
    project.materialize(PA)
    shutil.rmtree(tiny.path)
    assert daemon.settle() == [PA]
    assert project.materialize(PA).success
    assert set(project.check_statuses(PA).values()) == {"SUCCEEDED"}
    assert daemon.settle() == []


def test_an_archived_review_is_not_run(project, tiny, daemon):
    project.materialize(PA)
    shutil.rmtree(tiny.path)
    assert daemon.settle() == []


def test_a_misplaced_folder_and_a_backup_are_named_and_hide_no_other(tiny, root, daemon):
    TinyReview.write(root, "TX", "autumn")
    TinyReview.write(root, "PA copy")
    assert daemon.settle() == [PA]
    daemon.tick()
    message = daemon.result.skip_reason.skip_message
    assert "'autumn', is not the last day of a quarter" in message
    assert "PA copy: it looks like a backup" in message


def test_the_portfolio_follows_the_store_and_the_folders(project, tiny):
    sensor, cursor = project.definitions.resolve_sensor_def("portfolio_refresh"), [None]

    def tick():
        context = dg.build_sensor_context(
            project.instance, cursor=cursor[0], definitions=project.definitions
        )
        result = sensor.evaluate_tick(context)
        cursor[0] = result.cursor
        return [event.metadata["reviews"].value for event in result.asset_events]

    assert "not stored" in tick()[0]
    project.materialize(PA)
    assert "| tiny | PA | 2025-12-31 | -40.0% | -40.0% |  |  |  | up to date | 0 |" in tick()[0]
    assert tick() == []
    tiny.set("losses", 110)
    assert "folder changed" in tick()[0]

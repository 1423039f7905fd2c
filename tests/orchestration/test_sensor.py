"""The sensor on the review folders, tick by tick."""

import time

import dagster as dg
import pytest

from ratemaking_assets.orchestration.instance import attended, open_instance
from ratemaking_assets.orchestration.sensors import QUIET_SECONDS, tick
from support.reviews import ratemaking
from support.running import PA, another_state, spoil

pytestmark = pytest.mark.slow
OH = "2014-09-30|OH-homeowners"


class Daemon:
    def __init__(self, instance):
        self.instance, self.cursor, self.now = instance, None, time.time()

    def tick(self, after=QUIET_SECONDS):
        self.now += after
        self.result = tick(self.instance, self.cursor, self.now)
        self.cursor = self.result.cursor or self.cursor
        return [request.partition_key for request in self.result.run_requests or []]

    def settle(self):
        return self.tick() + self.tick()


@pytest.fixture
def daemon(homeowners, monkeypatch):
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(homeowners.path.parents[2]))
    with open_instance() as instance:
        yield Daemon(instance)


def test_a_new_review_is_registered_and_run_once_its_files_stand_still(homeowners, daemon):
    assert daemon.tick() == []
    homeowners.scale("triangles", "losses", 2)
    assert daemon.tick() == []
    assert daemon.tick(after=1) == []
    assert daemon.tick() == [PA]
    assert {
        request.partitions_def_name: request.partition_keys
        for request in daemon.result.dynamic_partitions_requests
    } == {"homeowners_state_line": ["PA-homeowners"], "homeowners_review_date": ["2014-09-30"]}
    assert daemon.settle() == []


def test_a_shared_table_reruns_every_state_and_a_state_only_itself(homeowners, daemon):
    ohio = another_state(homeowners, "OH")
    assert daemon.settle() == [OH, PA]
    ohio.scale("triangles", "losses", 2)
    assert daemon.settle() == [OH]
    homeowners.scale("indices", "value", 2)
    assert daemon.settle() == [OH, PA]


@pytest.mark.parametrize("is_bad", [False, True])
def test_what_the_command_has_run_is_not_run_again(homeowners, daemon, is_bad):
    if is_bad:
        spoil(homeowners)
    assert ratemaking("run", homeowners.path).exit_code == is_bad
    assert daemon.settle() == []
    homeowners.file("triangles").touch()
    assert daemon.settle() == []
    homeowners.scale("triangles", "losses", 2)
    assert daemon.settle() == [PA]


def test_it_waits_for_a_run_in_progress(daemon):
    with attended("a-run-of-the-command"):
        assert daemon.settle() == []
    run = daemon.instance.add_run(dg.DagsterRun("homeowners", tags={"dagster/partition": PA}))
    assert daemon.settle() == []
    daemon.instance.report_run_failed(run)
    assert daemon.tick() == [PA]


def test_a_misplaced_folder_is_named_and_hides_no_other(homeowners, daemon):
    misplaced = homeowners.path.parent.with_name("autumn") / "TX"
    misplaced.mkdir(parents=True)
    (misplaced / "review.toml").touch()
    assert daemon.settle() == [PA]
    daemon.tick()
    assert "'autumn', is not the last day of a quarter" in daemon.result.skip_reason.skip_message

"""`ratemaking ui`, driven in headless Chromium."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from dagster import DagsterRunStatus, RunsFilter

from ratemaking_assets.orchestration.instance import open_instance
from support.reviews import ratemaking
from support.running import PA, alerts, another_state, eventually, spoil, stored

pytestmark = pytest.mark.slow
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@contextmanager
def ui(root, log):
    command = [sys.executable, "-m", "ratemaking_assets", "ui", root, "--port", "0"]
    with log.open("w") as stream:
        process = subprocess.Popen(command, stderr=stream, start_new_session=True)
    try:
        eventually(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield re.search(r"http://127\.0\.0\.1:\d+", log.read_text())[0]
    finally:
        os.killpg(process.pid, signal.SIGINT)  # as Ctrl-C in a terminal does
        status = process.wait(timeout=300)
    assert status == 0, log.read_text()


@pytest.fixture
def page():
    if sys.platform == "win32":
        pytest.skip("the test stops the UI by its process group")
    if CHROMIUM is None:
        pytest.skip("there is no chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1800, "height": 1100})
        page.set_default_timeout(120_000)
        yield page
        browser.close()


def materialize(page, address, state_line=None):
    """Launches what the page shows, for one state or for all."""
    page.goto(address)
    page.get_by_role("button", name="Materialize").first.click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("button", name="All", exact=True).first.click()
    if state_line:
        dialog.get_by_text("Select a partition").last.click()
        page.get_by_role("menuitem").filter(has_text=state_line).click()
        dialog.get_by_text("state_line", exact=True).click()
    else:
        dialog.get_by_role("button", name="All", exact=True).last.click()
    dialog.get_by_role("button", name="Launch").click()
    page.get_by_text(re.compile("Launched run|Created backfill")).first.wait_for()
    page.goto("about:blank")  # a page that polls would slow the runs


def finished(instance, count):
    """The latest run, once that many have finished."""
    eventually(lambda: sum(run.is_finished for run in instance.get_runs()) >= count)
    runs = instance.get_runs()
    assert len(runs) == count
    return runs[0]


def materialized(instance, run):
    events = [entry.asset_materialization for entry in instance.all_logs(run.run_id)]
    return {event.asset_key.path[1] for event in events if event}


def test_a_quarter_in_the_ui(homeowners, home, page, tmp_path):
    requests = []
    page.context.on("request", lambda request: requests.append(urlsplit(request.url)))
    with (
        ui(homeowners.path.parents[2], tmp_path / "ui.txt") as address,
        open_instance() as instance,
    ):
        assert instance.get_dynamic_partitions("homeowners_state_line") == ["PA-homeowners"]
        assert finished(instance, 1).is_success

        # A state that arrives later is run by the sensor, and its failure raises one alert.
        ohio = another_state(homeowners, "OH")
        spoil(ohio)
        assert finished(instance, 2).is_failure
        [alert] = eventually(lambda: alerts(home))
        assert (alert["state"], alert["problems"][0]["column"]) == ("OH", "house_years")
        page.goto(f"{address}/assets/homeowners/experience?view=checks")
        page.get_by_text("column house_years: -5").wait_for()
        shutil.rmtree(ohio.path)

        page.goto(f"{address}/assets/homeowners/summary")
        for text in ("Formula", "The change that is filed.", "Row count", "+6.9%", "0.069"):
            page.get_by_text(text, exact=True).first.wait_for()

        page.goto(f"{address}/assets/homeowners/report")
        with page.context.expect_event("response", lambda got: got.url.endswith(".pdf")) as opened:
            page.get_by_role("link", name="PA-homeowners-2014-09-30.pdf").click()
        assert page.request.get(opened.value.url).body().startswith(b"%PDF")
        assert page.request.get(opened.value.url.replace(".pdf", ".txt")).status == 404

        materialize(page, f"{address}/assets/homeowners/link_ratios", "PA-homeowners")
        assert materialized(instance, finished(instance, 3)) == {"link_ratios"}

        stage = f"{address}/locations/ratemaking/asset-groups/homeowners_expenses"
        materialize(page, stage, "PA-homeowners")
        assert materialized(instance, finished(instance, 4)) == {"lae_ratios", "lae_factors"}

        # Ohio is now a cell without a review, which must not fail a backfill of whole reviews.
        before = stored(homeowners)
        materialize(page, f"{address}/locations/ratemaking/jobs/homeowners")
        eventually(lambda: instance.get_backfills()[0].status.value.startswith("COMPLETED"))
        assert instance.get_backfills()[0].status.value == "COMPLETED_SUCCESS"
        [run] = [run for run in instance.get_runs(limit=2) if run.tags["dagster/partition"] == PA]
        assert {"experience", "summary", "report"} < materialized(instance, run)
        assert stored(homeowners) != before

        assert "already running" in ratemaking("ui", homeowners.path, "--port", 0).stderr

        # Stopping the UI fails no run: it finishes, or on a slow machine is canceled.
        homeowners.select("filed_change", "owners", None, 0.03)
        [last] = eventually(
            lambda: instance.get_runs(RunsFilter(statuses=[DagsterRunStatus.STARTED]))
        )
    with open_instance() as instance:
        assert instance.get_run_by_id(last.run_id).status.value in ("SUCCESS", "CANCELED")
    assert len(alerts(home)) == 1
    assert {url.hostname for url in requests if url.scheme.startswith("http")} == {"127.0.0.1"}


def test_a_port_in_use_is_refused(homeowners):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = ratemaking("ui", homeowners.path, "--port", taken.getsockname()[1])
    assert result.exit_code == 1
    assert "cannot listen on port" in result.stderr

"""`ratemaking ui`, driven in headless Chromium. One session, since starting it is the slow part."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest
from dagster import DagsterRunStatus, RunsFilter

from ratemaking_assets.orchestration.instance import open_instance
from support.reviews import ROOT, ratemaking
from support.running import alerts, eventually, stored
from support.tiny_line import TinyReview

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
# Each of the UI's processes runs this as it starts, so that its many runs are quick.
ONLY_THE_TINY_LINE = """
import sys
if "--port" not in sys.orig_argv and "resource_tracker" not in str(sys.orig_argv):
    from ratemaking_assets import lines
    from ratemaking_assets.orchestration import step
    lines._own_names, lines._registered = list, lambda: {"tiny": "support.tiny_line:LINE"}
    step._package = lambda *_: {"tiny-filing.pdf": b"%PDF"}
"""
SENSOR = """{repositoryLocationName: "ratemaking", repositoryName: "__repository__",
    sensorName: "review_folders"}"""
FIND_SENSOR = "{ sensorOrError(sensorSelector: " + SENSOR + ") { ... on Sensor { id } } }"
STALE = re.compile("unsynced", re.IGNORECASE)


@contextmanager
def ui(root, log):
    command = [sys.executable, "-m", "ratemaking_assets", "ui", root, "--port", "0"]
    (log.parent / "sitecustomize.py").write_text(ONLY_THE_TINY_LINE)
    environment = {**os.environ, "PYTHONPATH": f"{log.parent}:{ROOT / 'tests'}"}
    with log.open("w") as stream:
        process = subprocess.Popen(command, stderr=stream, start_new_session=True, env=environment)
    try:
        eventually(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield re.search(r"http://127\.0\.0\.1:\d+", log.read_text())[0], process
    finally:
        os.killpg(process.pid, signal.SIGINT)  # as Ctrl-C in a terminal does
        status = process.wait(timeout=300)
    assert status == 0, log.read_text()


@pytest.fixture
def page():
    if sys.platform != "linux":
        pytest.skip("the test finds the UI's processes in /proc")
    if CHROMIUM is None:
        pytest.skip("there is no chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1800, "height": 1100})
        page.context.set_default_timeout(120_000)
        yield page
        browser.close()


def descendants(pid):
    with suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            for child in map(int, (task / "children").read_text().split()):
                yield child
                yield from descendants(child)


def code_server(process):
    children = descendants(process.pid)
    return next(pid for pid in children if b"grpc" in Path(f"/proc/{pid}/cmdline").read_bytes())


def see(page, address, *texts):
    page.goto(address)
    for text in texts:
        page.get_by_text(text).first.wait_for()
    page.goto("about:blank")  # a page that polls would slow the runs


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
    page.goto("about:blank")


def finished(instance, count):
    """The latest run, once that many have finished."""
    eventually(lambda: sum(run.is_finished for run in instance.get_runs()) >= count)
    runs = instance.get_runs()
    assert len(runs) == count
    return runs[0]


def backfilled(instance, count):
    def status():
        latest, *earlier = instance.get_backfills()
        return (
            len(earlier) + 1 == count and "COMPLETED" in latest.status.value and latest.status.value
        )

    return eventually(status)


def test_a_quarter_in_the_ui(tiny, root, home, page, tmp_path):
    requests, log = [], tmp_path / "ui.txt"
    page.context.on("request", lambda request: requests.append(urlsplit(request.url)))
    with ui(root, log) as (address, process), open_instance() as instance:
        assets = f"{address}/assets/tiny"
        assert finished(instance, 1).is_success

        # The sensors outlive their code server: a bad state is run, and raises one alert.
        os.kill(code_server(process), signal.SIGKILL)
        ohio = TinyReview.write(root, "OH")
        ohio.set("losses", -5)
        TinyReview.write(root, "PA copy")
        assert finished(instance, 2).is_failure
        [alert] = eventually(lambda: alerts(home))
        assert (alert["state"], alert["problems"][0]["column"]) == ("OH", "amount")
        assert "The code server had stopped, and was restarted" in log.read_text()
        assert "PA copy: it looks like a backup" in log.read_text()
        place = r"OH tiny 2025-12-31: .*losses\.csv, row 2 .*column amount: -5"
        see(page, f"{assets}/losses?view=checks&checkDetail=schema", re.compile(place))

        # With the sensor off, an edit shows as stale, and one input brings the figures up to date.
        graphql = f"{address}/graphql"
        sensor = page.request.post(graphql, data={"query": FIND_SENSOR}).json()["data"]
        stop = "mutation($id: String) { stopSensor(id: $id) { __typename } }"
        page.request.post(graphql, data={"query": stop, "variables": sensor["sensorOrError"]})
        shutil.rmtree(ohio.path)
        tiny.set("expenses", 60)
        partition = f"?view=partitions&partition={quote(tiny.key)}"
        see(page, f"{assets}/summary{partition}", STALE, "Total filed change: -40.0%")
        materialize(page, f"{assets}/expenses", "PA-tiny")
        assert finished(instance, 3).is_success
        see(page, f"{assets}/summary", "Total filed change: -20.0%")
        page.goto(f"{assets}/report")
        page.get_by_text(STALE).first.wait_for()
        link = page.get_by_role("link", name="tiny-filing.pdf").get_attribute("href")
        assert page.request.get(address + link).body() == b"%PDF"
        page.goto("about:blank")
        assert stored(tiny).attachments == []

        # All by all, with Ohio's empty cell: from a group, and from the job.
        materialize(page, f"{address}/locations/ratemaking/asset-groups/tiny_indication")
        assert backfilled(instance, 1) == "COMPLETED_SUCCESS"
        see(page, f"{address}/runs/b/{instance.get_backfills()[0].backfill_id}", "100% completed")
        see(page, f"{assets}/summary?view=partitions&partition={quote(ohio.key)}", "no review")
        materialize(page, f"{address}/locations/ratemaking/jobs/tiny")
        assert backfilled(instance, 2) == "COMPLETED_SUCCESS"
        assert stored(tiny).attachments == ["tiny-filing.pdf"]
        see(page, f"{address}/assets/portfolio", "-20.0%", "up to date")

        assert "already running" in ratemaking("ui", root, "--port", 0).stderr

        # Stopping the UI fails no run: it finishes, or on a slow machine is canceled.
        start = "mutation { startSensor(sensorSelector: " + SENSOR + ") { __typename } }"
        page.request.post(graphql, data={"query": start})
        tiny.set("losses", 120)
        is_launched = RunsFilter(statuses=[DagsterRunStatus.STARTING, DagsterRunStatus.STARTED])
        [last] = eventually(lambda: instance.get_runs(is_launched))
    with open_instance() as instance:
        assert instance.get_run_by_id(last.run_id).status.value in ("SUCCESS", "CANCELED")
    assert len(alerts(home)) == 1
    assert 'File "' not in log.read_text(), "bad data prints no stack trace"
    assert {url.hostname for url in requests if url.scheme.startswith("http")} == {"127.0.0.1"}


def test_a_port_in_use_is_refused(homeowners):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = ratemaking("ui", homeowners.path, "--port", taken.getsockname()[1])
    assert result.exit_code == 1
    assert "cannot listen on port" in result.stderr

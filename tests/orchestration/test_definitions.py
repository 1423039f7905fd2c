"""Dagster's definitions follow each line's declarations."""

import os
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import dagster as dg
import pytest

from ratemaking_assets import lines
from ratemaking_assets.checks import warning_checks
from ratemaking_assets.definitions import build_definitions, defs
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration import internals
from support.reviews import ROOT

every_line = pytest.mark.parametrize("name", line_names())


def specs_of(name):
    specs = defs.resolve_all_asset_specs()
    return {spec.key.path[1]: spec for spec in specs if spec.key.path[0] == name}


@every_line
def test_every_table_is_an_asset_with_its_lineage_and_its_columns(name):
    line, specs = get_line(name), specs_of(name)
    assert set(specs) == {*line.nodes, "stored_review", "report"}
    for table, node in line.nodes.items():
        spec = specs[table]
        assert {source.asset_key.path[1] for source in spec.deps} == set(line.reads(table))
        columns = spec.metadata["dagster/column_schema"].columns
        assert [column.name for column in columns] == node.schema.names()
        assert getattr(node, "formula", "") in spec.description
        assert spec.partitions_def.partition_dimension_names == ["review_date", "state_line"]


@every_line
def test_the_report_comes_after_every_table(name):
    last = [source.asset_key.path[1] for source in specs_of(name)["stored_review"].deps]
    assert set(get_line(name).upstream(last)) == set(get_line(name).nodes)
    assert [dep.asset_key.path[1] for dep in specs_of(name)["report"].deps] == ["stored_review"]


@every_line
def test_stages_read_from_left_to_right(name):
    specs, stages = specs_of(name), TopologicalSorter()
    for spec in specs.values():
        before = {specs[source.asset_key.path[1]].group_name for source in spec.deps}
        stages.add(spec.group_name, *before - {spec.group_name})
    assert list(stages.static_order())[-1] == f"{name}_report"


@every_line
def test_schemas_block_and_warnings_do_not(name):
    line = get_line(name)
    checks = defs.resolve_assets_def(dg.AssetKey([name, "summary"])).check_specs
    assert {(check.asset_key.path[1], check.name, check.blocking) for check in checks} == {
        *((table, "schema", True) for table in line.nodes),
        *((warning.table, warning.name, False) for warning in warning_checks(line)),
    }


def test_the_sensors_are_on_by_default():
    assert {sensor.name: sensor.default_status.value for sensor in defs.sensors} == {
        "review_folders": "RUNNING",
        "failed_runs": "RUNNING",
        "portfolio_refresh": "RUNNING",
    }


def test_the_default_assets_need_no_resources_from_their_user():
    dg.Definitions.validate_loadable(dg.Definitions(assets=defs.assets))


def test_a_registered_line_that_does_not_load_takes_no_other_down(monkeypatch, caplog):
    monkeypatch.setattr(lines, "_own_names", lambda: ["homeowners"])
    monkeypatch.setattr(lines, "_registered", lambda: {"marine": "no_such_package:LINE"})
    assert [job.name for job in build_definitions().jobs] == ["homeowners"]
    assert "the line marine cannot be loaded" in caplog.text


def test_private_dagster_names_are_imported_in_one_module():
    users = [
        file.name
        for file in (ROOT / "ratemaking_assets").rglob("*.py")
        if re.search(r"\bdagster\._|dagster_shared", file.read_text(encoding="utf-8"))
    ]
    assert users == ["internals.py"]
    assert all(getattr(internals, name) for name in internals.MODULES)


@pytest.mark.slow
def test_dagster_loads_the_workspace_with_nothing_configured(tmp_path):
    command = ["dagster", "definitions", "validate", "--workspace", ROOT / "workspace.yaml"]
    environment = {**os.environ, "DAGSTER_DISABLE_TELEMETRY": "1"}
    del environment["RATEMAKING_HOME"]
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert not (tmp_path / ".ratemaking").exists()

"""The example of a team's own project, in deploy/team_definitions.py."""

import runpy

import dagster as dg
import pytest

from ratemaking_assets.orchestration.instance import open_instance
from support.reviews import ROOT
from support.running import PA, Project, materialized

pytestmark = pytest.mark.slow
EMPTY_CELL = "2014-09-30|OH-homeowners"


def test_a_teams_assets_take_exhibits_as_frames(homeowners, home, tmp_path, monkeypatch):
    monkeypatch.setenv("PRICING_REVIEWS", str(tmp_path / "reviews"))
    monkeypatch.setenv("PRICING_STORE", str(tmp_path / "results"))
    defs = runpy.run_path(ROOT / "deploy/team_definitions.py")["defs"]
    exhibit, own = dg.AssetKey(["homeowners", "filed_loss_costs"]), dg.AssetKey("large_increases")
    with open_instance([homeowners.open().folder]) as instance:
        instance.add_dynamic_partitions("homeowners_state_line", ["OH-homeowners"])

        def run(key, *assets):
            job = defs.resolve_implicit_global_asset_job_def()
            return job.execute_in_process(None, instance, key, asset_selection=assets)

        together = run(PA, exhibit, own)
        assert materialized(together) == {"filed_loss_costs", "large_increases"}
        increases = together.output_for_node("large_increases")
        assert increases["filed_change"].max() == 0.18
        assert Project(defs, instance, "homeowners").statuses(PA)["filed_loss_costs"] == "FRESH"
        assert run(PA, own).output_for_node("large_increases").equals(increases)
        assert run(EMPTY_CELL, own).output_for_node("large_increases").is_empty()

        changes = run(None, dg.AssetKey("filed_changes")).output_for_node("filed_changes")
        assert changes.select("state", "filed_change").rows() == [("PA", 0.069)]

        [event] = run(None, dg.AssetKey("portfolio")).get_asset_materialization_events()
        assert "| PA | 2014-09-30 | +6.9% |" in event.materialization.metadata["reviews"].value

        sensor = defs.resolve_sensor_def("review_folders")
        tick = sensor.evaluate_tick(dg.build_sensor_context(instance, definitions=defs))
        assert str(tmp_path / "reviews") in tick.skip_message
    assert (tmp_path / "results/homeowners/PA").is_dir()
    assert not (home / "store").exists()

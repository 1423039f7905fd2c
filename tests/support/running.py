"""What the tests of runs share."""

import json
import time
from dataclasses import dataclass

import dagster as dg
from dagster._core.loader import LoadingContextForTest

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.orchestration.internals import CachingStaleStatusResolver
from ratemaking_assets.orchestration.ui.staleness import Staleness
from ratemaking_assets.store import Store
from support.reviews import ReviewCopy

PA = "2014-09-30|PA-homeowners"


def another_state(review, state):
    """A copy of the homeowners example beside this one."""
    return ReviewCopy.of("homeowners", review.path.parents[2], state)


def spoil(review):
    """Makes the exposure in the second row of experience.csv negative."""
    review.set("experience", "house_years", -5, segment="owners", year=2010)


def stored(review):
    return Store().current(ReviewFolder.at(review.path))


def alerts(home):
    log = home / "alerts.log"
    return list(map(json.loads, log.read_text("utf-8").splitlines())) if log.exists() else []


def eventually(condition, seconds=600):
    """The condition's first true value. The limit allows for a very busy machine."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.25)
    return value


@dataclass
class Project:
    """Runs assets in this process, and reads back what the UI would show."""

    definitions: dg.Definitions
    instance: dg.DagsterInstance
    kind: str = "tiny"

    def materialize(self, key, *assets):
        """Those assets, or all. Keys of other grid cells are registered first."""
        dated, state_line = key.split("|")
        self.instance.add_dynamic_partitions(f"{self.kind}_review_date", [dated])
        self.instance.add_dynamic_partitions(f"{self.kind}_state_line", [state_line])
        return self.definitions.resolve_job_def(self.kind).execute_in_process(
            {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
            self.instance,
            key,
            raise_on_error=False,
            asset_selection=[dg.AssetKey([self.kind, asset]) for asset in assets],
        )

    def shown(self, key, asset):
        """The metadata of the latest materialization."""
        wanted = dg.AssetRecordsFilter(dg.AssetKey([self.kind, asset]), asset_partitions=[key])
        [record] = self.instance.fetch_materializations(wanted, limit=1).records
        return {name: entry.value for name, entry in record.asset_materialization.metadata.items()}

    def statuses(self, key, in_our_ui=False):
        """Each asset's stale status: by Dagster's own resolver, or by that of `ratemaking ui`."""
        graph = self.definitions.resolve_asset_graph()
        resolver = CachingStaleStatusResolver(
            self.instance, graph, LoadingContextForTest(self.instance)
        )
        resolver = Staleness(resolver, self.instance) if in_our_ui else resolver
        assets = (asset for asset in graph.get_all_asset_keys() if asset.path[0] == self.kind)
        return {asset.path[1]: resolver.get_status(asset, key).value for asset in assets}

    def stale(self, key, in_our_ui=False):
        return {
            asset for asset, status in self.statuses(key, in_our_ui).items() if status == "STALE"
        }

    def check_statuses(self, key):
        """For each check: SUCCEEDED, FAILED, EXECUTION_FAILED or SKIPPED, if it has a status."""
        graph = self.definitions.resolve_asset_graph()
        wanted = [(check, graph.get(check).partitions_def) for check in graph.asset_check_keys]
        with dg.partition_loading_context(dynamic_partitions_store=self.instance):
            states = self.instance.event_log_storage.get_asset_check_state(wanted)
            return {
                (check.asset_key.path[1], check.name): status.value
                for check, state in states.items()
                for status, subset in state.subsets.items()
                if key in subset.subset_value.get_partition_keys()
            }


def materialized(result):
    return {event.asset_key.path[-1] for event in result.get_asset_materialization_events()}

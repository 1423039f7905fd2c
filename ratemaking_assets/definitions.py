"""Dagster's entry point, and all that a team's own Dagster project needs to build on ours."""

import logging
from collections.abc import Iterable, Iterator
from typing import cast

import dagster as dg

from ratemaking_assets.graph import Line
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.assets import line_assets, line_job
from ratemaking_assets.orchestration.partitions import review_partitions
from ratemaking_assets.orchestration.portfolio import portfolio_asset, portfolio_sensor
from ratemaking_assets.orchestration.resources import (
    ReviewsResource,
    StoreResource,
    resource_definitions,
)
from ratemaking_assets.orchestration.sensors import failed_runs, folder_sensor
from ratemaking_assets.problems import InputError

__all__ = ["ReviewsResource", "StoreResource", "build_definitions", "defs", "review_partitions"]


def build_definitions(
    *,
    reviews: ReviewsResource | None = None,
    store: StoreResource | None = None,
    lines: Iterable[str] | None = None,
) -> dg.Definitions:
    """The assets, checks and job of each line, `portfolio`, the sensors and the resources."""
    graphs = list(_loadable_lines() if lines is None else map(get_line, lines))
    reviews, store = reviews or ReviewsResource(), store or StoreResource()
    assets, kinds = list(map(line_assets, graphs)), [line.name for line in graphs]
    jobs = list(map(line_job, graphs, assets))
    portfolio = portfolio_asset(kinds)
    return dg.Definitions(
        assets=[*assets, portfolio],
        jobs=jobs,
        sensors=[
            folder_sensor(jobs, reviews, store),
            failed_runs,
            portfolio_sensor(portfolio.get_asset_spec(), reviews, store),
        ],
        resources=resource_definitions(reviews, store),
    )


def _loadable_lines() -> Iterator[Line]:
    """A registered package that fails to load must not take the other lines down."""
    for name in line_names():
        try:
            yield get_line(name)
        except InputError as error:
            logging.getLogger("ratemaking_assets").warning("%s", error)


def _default_definitions() -> dg.Definitions:
    """The resources are bound to the assets, so that `defs.assets` also run on their own."""
    built = build_definitions()
    assets = cast(list[dg.AssetsDefinition], built.assets)
    return dg.Definitions(
        assets=dg.with_resources(assets, resource_definitions()),
        jobs=built.jobs,
        sensors=built.sensors,
        executor=dg.in_process_executor,  # a review is one step: another process only costs time
    )


defs = _default_definitions()

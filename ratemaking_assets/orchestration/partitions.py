"""A review is a partition: `state_line` by `review_date`."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import dagster as dg

from ratemaking_assets.folders.folder import ReviewFolder

STATE_LINE, REVIEW_DATE = "state_line", "review_date"
PARTITION_TAG = "dagster/partition"


@cache
def partitions_of(line: str) -> dg.MultiPartitionsDefinition:
    """Each line has keys of its own, so that its grid offers no review of another line."""
    return dg.MultiPartitionsDefinition(
        {
            dimension: dg.DynamicPartitionsDefinition(name=f"{line}_{dimension}")
            for dimension in (STATE_LINE, REVIEW_DATE)
        }
    )


def partition_key(folder: ReviewFolder) -> dg.MultiPartitionKey:
    return dg.MultiPartitionKey(
        {STATE_LINE: f"{folder.state}-{folder.line}", REVIEW_DATE: str(folder.review_date)}
    )


def dynamic_keys(folders: Iterable[ReviewFolder]) -> dict[str, list[str]]:
    """The keys that these reviews need, by the name of their dynamic partitions."""
    keys = defaultdict(set)
    for folder in folders:
        for dimension, key in partition_key(folder).keys_by_dimension.items():
            keys[f"{folder.line}_{dimension}"].add(key)
    return {name: sorted(found) for name, found in keys.items()}


def review_named(key: str) -> tuple[str, str, str] | None:
    """The line, the state and the review date, if this is a review's partition key."""
    match = re.fullmatch(r"(?P<date>[\d-]+)\|(?P<state>\w*)-(?P<line>\w+)", key)
    return (match["line"], match["state"], match["date"]) if match else None

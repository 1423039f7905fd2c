"""A review is a partition: `state_line` by `review_date`."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache

import dagster as dg

from ratemaking_assets.folders.folder import ReviewFolder, quarter_end_named
from ratemaking_assets.store.version import NamedReview

STATE_LINE, REVIEW_DATE = "state_line", "review_date"
PARTITION_TAG = "dagster/partition"


@dataclass(frozen=True)
class ReviewName:
    line: str
    state: str
    review_date: date

    def __str__(self) -> str:
        return f"{self.state} {self.line} {self.review_date}"


@cache
def review_partitions(kind: str) -> dg.MultiPartitionsDefinition:
    """The partitions of a line's assets. Its grid offers no review of another line."""
    return dg.MultiPartitionsDefinition(
        {
            dimension: dg.DynamicPartitionsDefinition(name=f"{kind}_{dimension}")
            for dimension in (STATE_LINE, REVIEW_DATE)
        }
    )


def partition_key(review: NamedReview) -> dg.MultiPartitionKey:
    return dg.MultiPartitionKey(
        {STATE_LINE: f"{review.state}-{review.line}", REVIEW_DATE: str(review.review_date)}
    )


def dynamic_keys(folders: Iterable[ReviewFolder]) -> dict[str, list[str]]:
    """The keys that these reviews need, by the name of their dynamic partitions."""
    keys = defaultdict(set)
    for folder in folders:
        for dimension, key in partition_key(folder).keys_by_dimension.items():
            keys[f"{folder.kind}_{dimension}"].add(key)
    return {name: sorted(found) for name, found in keys.items()}


def review_named(key: str) -> ReviewName | None:
    """None for a key that no review can have, such as one typed in the UI."""
    match = re.fullmatch(r"(?P<date>[\d-]+)\|(?P<state>\w*)-(?P<line>\w+)", key)
    if match and (review_date := quarter_end_named(match["date"])):
        name = ReviewName(match["line"], match["state"], review_date)
        return name if partition_key(name) == key else None
    return None

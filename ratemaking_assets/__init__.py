"""Property and casualty ratemaking as Dagster assets."""

from __future__ import annotations

import logging
from os import PathLike
from typing import TYPE_CHECKING

from ratemaking_assets.problems import InputError, Problem

if TYPE_CHECKING:
    import polars as pl

    from ratemaking_assets.notebook.reviews import OpenReview

__version__ = "0.1.0"
__all__ = ["InputError", "Problem", "__version__", "open_review", "preview"]

# The functions import what they use, so that `ratemaking --help` does not wait for Polars.


def open_review(folder: str | PathLike[str]) -> OpenReview:
    """The review in `folder`, to ask for tables, what-ifs and explanations."""
    from ratemaking_assets import lines
    from ratemaking_assets.notebook.reviews import OpenReview

    return OpenReview(lines.open_review(folder))


def preview(folder: str | PathLike[str], exhibit: str = "summary") -> pl.DataFrame:
    """Compute one exhibit of the review in `folder`, storing nothing. Warnings are logged."""
    from ratemaking_assets import lines
    from ratemaking_assets.analysis.findings import warnings_so_far
    from ratemaking_assets.analysis.triangle_preview import for_preview

    review = for_preview(lines.open_review(folder), exhibit)
    frame = review.table(exhibit)
    for warning in warnings_so_far(review):
        logging.getLogger(__name__).warning("%s", warning)
    return frame

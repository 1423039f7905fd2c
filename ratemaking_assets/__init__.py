"""Property and casualty loss cost reviews as Dagster assets."""

from __future__ import annotations

import logging
from os import PathLike
from typing import TYPE_CHECKING

from ratemaking_assets.problems import InputError, Problem

if TYPE_CHECKING:
    import polars as pl

__version__ = "0.1.0"
__all__ = ["InputError", "Problem", "__version__", "preview"]


def preview(folder: str | PathLike[str], exhibit: str = "summary") -> pl.DataFrame:
    """Compute one exhibit of the review in `folder`, storing nothing. Warnings are logged."""
    # Imported here so that `ratemaking --help` does not wait for Polars.
    from ratemaking_assets.analysis.findings import warnings_so_far
    from ratemaking_assets.analysis.triangle_preview import for_preview
    from ratemaking_assets.lines import open_review

    review = for_preview(open_review(folder), exhibit)
    frame = review.table(exhibit)
    for warning in warnings_so_far(review):
        logging.getLogger(__name__).warning("%s", warning)
    return frame

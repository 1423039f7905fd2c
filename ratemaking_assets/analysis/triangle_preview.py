"""Previews a triangle and its development while other settings are still missing."""

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SETTINGS
from ratemaking_assets.readers.header import is_triangle
from ratemaking_assets.settings.development import UnreadSettingError, development_settings


def for_preview(review: Review, table: str) -> Review:
    """The review, with only the development settings if the table needs no more than those."""
    node = review.line.nodes.get(table)
    if not node or not (node.stage == "development" or is_triangle(node.schema.columns())):
        return review
    if not review.problems([SETTINGS]):
        return review
    narrowed = review.replacing(settings=development_settings(review.folder, review.line.settings))
    try:
        narrowed.problems([table])
    except UnreadSettingError:
        return review
    return narrowed

"""The rate review: a company's rate indication, for a line of any name."""

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Line
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings

LINE = Line(
    "rate_review",
    settings=RateReviewSettings,
    example=EXAMPLES / "rate_review",
    modules=modules_of(
        __name__,
        "inputs.tables",
        "common.inputs.triangles",
        "common.exhibits.development",
        "exhibits.indication",
    ),
)

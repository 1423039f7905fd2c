"""One graph, declared once: what a line is made of, and how a review of it is computed."""

from ratemaking_assets.graph.declarations import (
    Chart,
    Driver,
    Exhibit,
    Input,
    Records,
    derives,
    exhibit,
    rule,
    warning,
)
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.review import Review

__all__ = [
    "Chart",
    "Driver",
    "Exhibit",
    "Input",
    "Line",
    "Records",
    "Review",
    "derives",
    "exhibit",
    "rule",
    "warning",
]

"""One graph, declared once: what a line is made of, and how a review of it is computed."""

from ratemaking_assets.graph.declarations import (
    Chart,
    Driver,
    Exhibit,
    Input,
    Records,
    Span,
    derives,
    exhibit,
    record_book,
    replacement,
    rule,
    warning,
)
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.presentation import KeyFigure, Method, Presentation, RatePage
from ratemaking_assets.graph.review import Review

__all__ = [
    "Chart",
    "Driver",
    "Exhibit",
    "Input",
    "KeyFigure",
    "Line",
    "Method",
    "Presentation",
    "RatePage",
    "Records",
    "Review",
    "Span",
    "derives",
    "exhibit",
    "record_book",
    "replacement",
    "rule",
    "warning",
]

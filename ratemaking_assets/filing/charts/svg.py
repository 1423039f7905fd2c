"""An exhibit's chart as SVG, for the Dagster UI and notebooks. It is the chart of the PDF."""

from collections.abc import Iterator
from html import escape
from typing import Any

from ratemaking_assets.filing.charts.drawing import GREY, Drawing
from ratemaking_assets.filing.charts.exhibits import chart_of
from ratemaking_assets.filing.outline import shown_listing
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SUMMARY

WIDTH, MARGIN, CAPTION_HEIGHT, SCALE = 504, 8, 14, 1.5
FONTS = "Libertinus Serif,Times New Roman,Times,serif"
ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def chart_svg(review: Review, name: str) -> str | None:
    """None for a table that has no chart, or nothing to draw."""
    exhibit = review.line.exhibits.get(name)
    if exhibit is None or not (exhibit.chart or name == SUMMARY) or review.table(name).is_empty():
        return None
    listing = shown_listing(review, name)
    caption, drawings = chart_of(listing, listing.chart, WIDTH) if listing.chart else ("", [])
    if not drawings:
        return None
    title = Drawing(WIDTH, CAPTION_HEIGHT)
    title.text((0, 5), caption, "left", GREY)
    groups, top = [], float(MARGIN)
    for drawing in (title, *drawings):
        shapes = "".join(_elements(drawing))
        groups.append(f'<g transform="translate({MARGIN} {top:g})">{shapes}</g>')
        top += drawing.height
    width, height = WIDTH + 2 * MARGIN, top + MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height:g}" '
        f'width="{width * SCALE:g}" height="{height * SCALE:g}" font-family="{FONTS}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(groups)}</svg>'
    )


def _elements(drawing: Drawing) -> Iterator[str]:
    shapes: list[tuple[Any, ...]] = drawing.shapes
    for shape in shapes:
        match shape:
            case "box", x, y, width, height, color:
                size = f'width="{width:.1f}" height="{height:.1f}"'
                yield f'<rect x="{x:.1f}" y="{y:.1f}" {size} fill="{color}"/>'
            case "line", points, color, thickness:
                path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
                stroke = f'stroke="{color}" stroke-width="{thickness}"'
                yield f'<polyline points="{path}" fill="none" {stroke}/>'
            case "dot", x, y, color:
                yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="1.6" fill="{color}"/>'
            case "text", x, y, text, side, color, size, weight:
                look = f'font-size="{size}" fill="{color}" text-anchor="{ANCHORS[side]}"'
                look += ' font-weight="bold"' * (weight != "regular")
                words = escape("".join(filter(str.isprintable, text)))
                yield f'<text x="{x:.1f}" y="{y + size / 3:.1f}" {look}>{words}</text>'

"""Shapes and axes for charts. Lengths are points from the top left; `drawing.typ` draws them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ratemaking_assets.filing.pdf.typesetting import text_width

NAVY, BLUE, RUST, GREY, FAINT, INK = (
    "#1f3a5f", "#6f97c2", "#c0692f", "#6b7280", "#dde1e6", "#1a1a1a",
)  # fmt: skip
LABEL_SIZE = 7.5
Point = tuple[float, float]


@dataclass
class Drawing:
    width: float
    height: float
    shapes: list[tuple[object, ...]] = field(default_factory=list)

    def box(self, corner: Point, opposite: Point, color: str) -> None:
        (left, right), (top, bottom) = map(sorted, zip(corner, opposite, strict=True))
        self.shapes.append(("box", left, top, right - left, bottom - top, color))

    def line(self, points: Sequence[Point], color: str, thickness: float = 0.5) -> None:
        if len(points) > 1:
            self.shapes.append(("line", points, color, thickness))

    def dot(self, center: Point, color: str) -> None:
        self.shapes.append(("dot", *center, color))

    def text(
        self,
        at: Point,
        text: str,
        align: Literal["left", "center", "right"] = "center",
        color: str = INK,
    ) -> None:
        self.shapes.append(("text", *at, text, align, color, LABEL_SIZE, "regular"))

    def title(self, at: Point, text: str, size: float = 9) -> None:
        self.shapes.append(("text", *at, text, "left", NAVY, size, "semibold"))

    def legend(self, at: Point, colors: Iterable[tuple[str, str]]) -> None:
        x, y = at
        for label, color in colors:
            self.box((x, y - 3), (x + 6, y + 3), color)
            self.text((x + 9, y), label, "left")
            x += text_width(label, LABEL_SIZE) + 22


@dataclass(frozen=True)
class Axis:
    """Round values that span the data, laid from `start` to `end`."""

    ticks: list[float]
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float, steps: int = 4) -> "Axis":
        low, high = min(values), max(values)
        if high - low <= 1e-9 * max(abs(high), 1):
            margin = max(abs(high) / 100, 0.01)
            low, high = low - margin, high + margin
        least = (high - low) / steps
        power = 10 ** math.floor(math.log10(least))
        step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return cls([count * step for count in range(first, last + 1)], start, end)

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)

    def labels(self, *, percent: bool) -> list[tuple[float, str]]:
        """Each tick's place and text, with as many decimals as tell it from the next."""
        places = -math.floor(math.log10(self.ticks[1] - self.ticks[0]) + 1e-9)
        if percent:
            texts = [f"{tick:+.{max(places - 2, 0)}%}" if tick else "0%" for tick in self.ticks]
        elif places <= -6:
            texts = [f"{tick / 1e6:,.0f}M" if tick else "0" for tick in self.ticks]
        else:
            texts = [f"{tick:,.{max(places, 0)}f}" for tick in self.ticks]
        return list(zip(map(self.at, self.ticks), texts, strict=True))

    def rule(self, drawing: Drawing, left: float, right: float, *, percent: bool) -> None:
        """Draws it upright, with a faint line across the plot at each tick."""
        for y, label in self.labels(percent=percent):
            drawing.line([(left, y), (right, y)], FAINT)
            drawing.text((left - 4, y), label, "right", GREY)

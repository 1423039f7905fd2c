"""A cell's formula, worked out in figures."""

from collections.abc import Callable
from typing import Any

from ratemaking_assets.formulas import phrases
from ratemaking_assets.formulas.cells import (
    BLANK,
    TESTS,
    Apply,
    Cell,
    Each,
    Fixed,
    Literal,
    SelectionCell,
    SettingCell,
    Term,
)
from ratemaking_assets.formulas.phrases import ATOM, CLAUSE, SUM, Phrase, filled

Leaf = Cell | SettingCell | SelectionCell | Fixed
MOST_LISTED = 6  # of the figures in an aggregate


def in_figures(term: Term, show: Callable[[Leaf], str], *, without_rounding: bool = False) -> str:
    """Such as `98.30 × (1 + 0.045), to 2 places`. `show` formats each figure that is read."""
    pieces = _phrase(term, show).pieces
    while without_rounding and pieces[-1].startswith((", to ", ", then to ")):
        pieces = pieces[:-1]
    return "".join(pieces)


def _phrase(term: Term, show: Callable[[Leaf], str]) -> Phrase[str]:
    match term:
        case Literal():
            return phrases.constant(term.value)
        case Each(terms):
            shown = terms if len(terms) <= MOST_LISTED else (*terms[:3], terms[-1])
            texts = ["".join(_phrase(part, show).within(SUM)) for part in shown]
            if len(shown) < len(terms):
                texts.insert(3, f"… {len(terms) - len(shown)} more …")
            return Phrase((f"[{'; '.join(texts)}]",))
        case Apply("selected", (SelectionCell(value=None), indicated)):
            return _phrase(indicated, show)
        case Apply("selected", (selection, _)):
            return filled("{}, as selected", CLAUSE, SUM, _phrase(selection, show))
        case Apply("round", (Apply("-", (Apply("round", (factor, _)), Literal(1))), places)):
            return _phrase(Apply("round", (Apply("-", (factor, Literal(1))), places)), show)
        case Apply("if", (test, then, otherwise)) if (passes := _known(test)) is not None:
            return _phrase(then if passes else otherwise, show)
        case Apply(function, parts):
            operands = [_phrase(part, show) for part in parts]
            if function in phrases.AGGREGATES:
                return filled(phrases.AGGREGATES[function], CLAUSE, SUM, *operands)
            return phrases.applied(function, operands, lambda place: parts[place] == BLANK)
    text = show(term)
    return Phrase((text,), CLAUSE if text.startswith(("-", "−", "+")) else ATOM)


def _known(term: Term) -> Any:
    """The value of a simple test, so that only the branch that is taken need be shown."""
    match term:
        case Apply("is_blank", (Cell(value=value),)):
            return value is None
        case Apply("sum", (Each(parts),)) | Apply(_, parts):
            values = [_known(part) for part in parts]
            function = {**TESTS, "and": min, "or": max, "sum": lambda *terms: sum(terms)}
            is_simple = term.function in function and None not in values
            return function[term.function](*values) if is_simple else None
        case Each():
            return None
    return term.value

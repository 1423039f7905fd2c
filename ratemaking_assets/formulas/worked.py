"""A cell's formula, worked out in figures."""

from collections.abc import Callable

from ratemaking_assets.formulas import phrases
from ratemaking_assets.formulas.cells import (
    BLANK,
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


def in_figures(term: Term, show: Callable[[Leaf], str]) -> str:
    """Such as `98.30 × (1 + 0.045), to 2 places`. `show` formats each figure that is read."""
    return "".join(_phrase(term, show).pieces)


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
        case Apply(function, parts):
            operands = [_phrase(part, show) for part in parts]
            if function in phrases.AGGREGATES:
                return filled(phrases.AGGREGATES[function], CLAUSE, SUM, *operands)
            return phrases.applied(function, operands, lambda place: parts[place] == BLANK)
    text = show(term)
    return Phrase((text,), SUM if text.startswith(("-", "−", "+")) else ATOM)

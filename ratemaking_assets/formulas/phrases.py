"""Arithmetic as it is printed, for a footnote's columns or an explanation's figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ratemaking_assets.formulas.nodes import Scalar

P = TypeVar("P")  # a piece that is not plain text, such as the name of a column
# How tightly a phrase holds together. One that is looser than its place needs is bracketed.
CLAUSE, LOGIC, TEST, SUM, PRODUCT, POWER, ATOM = range(7)
# The sign, and the tightness of the result and of the left and right operands.
INFIX = {
    "+": ("+", SUM, SUM, SUM),
    "-": ("−", SUM, SUM, PRODUCT),
    "*": ("×", PRODUCT, PRODUCT, PRODUCT),
    "/": ("/", PRODUCT, PRODUCT, POWER),
    "^": ("^", POWER, ATOM, ATOM),
    "=": ("is", TEST, SUM, SUM),
    "<>": ("is not", TEST, SUM, SUM),
    "<": ("<", TEST, SUM, SUM),
    "<=": ("≤", TEST, SUM, SUM),
    ">": (">", TEST, SUM, SUM),
    ">=": ("≥", TEST, SUM, SUM),
    "and": ("and", LOGIC, TEST, TEST),
    "or": ("or", LOGIC, TEST, TEST),
}
# The wording, and the tightness of the result and of the operand.
UNARY = {
    "neg": ("−{}", SUM, ATOM),
    "sqrt": ("√{}", POWER, ATOM),
    "exp": ("exp({})", ATOM, CLAUSE),
    "ln": ("ln({})", ATOM, CLAUSE),
    "abs": ("|{}|", ATOM, CLAUSE),
    "floor": ("{}, rounded down", CLAUSE, SUM),
    "ceil": ("{}, rounded up", CLAUSE, SUM),
    "not": ("not {}", TEST, ATOM),
    "is_blank": ("{} is blank", TEST, SUM),
}
AGGREGATES = {
    "sum": "the sum of {}",
    "mean": "the average of {}",
    "median": "the median of {}",
    "min": "the lowest {}",
    "max": "the highest {}",
    "product": "the product of {}",
    "count": "the count of {}",
    "weighted_mean": "the average of {} weighted by {}",
    "slope": "the least squares slope of {} against {}",
    "r_squared": "the R² of {} against {}",
    "forecast": "the least squares line of {} against {}, at {}",
    "lower_knot": "{} at the {} next below {}",
    "upper_knot": "{} at the {} next above {}",
}


@dataclass(frozen=True)
class Phrase(Generic[P]):
    pieces: tuple[str | P, ...]
    tightness: int = ATOM

    def within(self, needed: int) -> tuple[str | P, ...]:
        return self.pieces if self.tightness >= needed else ("(", *self.pieces, ")")


def filled(wording: str, tightness: int, needed: int, *operands: Phrase[P]) -> Phrase[P]:
    """The wording, with an operand at each {}."""
    first, *texts = wording.split("{}")
    pieces: list[str | P] = [first]
    for operand, text in zip(operands, texts, strict=True):
        pieces += [*operand.within(needed), text]
    return Phrase(tuple(piece for piece in pieces if piece != ""), tightness)


def constant(value: Scalar) -> Phrase[P]:
    if value is None:
        return Phrase(("blank",))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Phrase((f"{value:,.10g}".replace("-", "−"),), SUM if value < 0 else ATOM)
    return Phrase((str(value).replace("_", " "),))


def applied(
    function: str, operands: Sequence[Phrase[P]], is_blank: Callable[[int], bool]
) -> Phrase[P]:
    """`is_blank` tells whether the operand in a position is the constant blank."""
    if function in INFIX:
        sign, tightness, left, right = INFIX[function]
        first, *others = operands
        pieces = [*first.within(left)]
        for other in others:
            pieces += [f" {sign} ", *other.within(right)]
        return Phrase(tuple(pieces), tightness)
    if function in UNARY:
        return filled(*UNARY[function], *operands)
    if function == "round":
        value, (places,) = operands[0], operands[1].pieces
        to = {"0": "a whole number", "1": "1 place"}.get(str(places), f"{places} places")
        is_twice = isinstance(last := value.pieces[-1], str) and last.startswith(", to ")
        return Phrase((*value.pieces, f", {'then ' * is_twice}to {to}"), CLAUSE)
    if function == "if":
        test, then, otherwise = operands
        case = filled("{} if {}", CLAUSE, LOGIC, then, test)
        if is_blank(2):
            return case
        return Phrase((*case.pieces, ", otherwise ", *otherwise.within(LOGIC)), CLAUSE)
    if function == "or_else":
        wording = "{}" + ", or where there is none, {}" * (len(operands) - 1)
        return filled(wording, CLAUSE, LOGIC, *operands)
    if len(operands) == 2:
        value, bound = operands
        words = ", at most " if function == "lesser" else ", at least "
        return Phrase((*value.pieces, words, *bound.within(SUM)), CLAUSE)
    most = "least" if function == "lesser" else "greatest"
    return filled(f"the {most} of " + ", ".join(["{}"] * len(operands)), CLAUSE, SUM, *operands)

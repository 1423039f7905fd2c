"""A cell's formula for a workbook: direct references, and functions of Excel 2016 and LibreOffice.

A figure that an edit could make blank is the text "", which ranges skip as Polars skips a null.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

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
    leaves,
)
from ratemaking_assets.formulas.nodes import Scalar
from ratemaking_assets.methods.rounding import GUARD_PLACES

T = TypeVar("T")
TEST, SUM, PRODUCT, POWER, ATOM = range(5)
# The tightness of the result, and that which the right operand needs.
INFIX = {
    **dict.fromkeys(["=", "<>", "<", "<=", ">", ">="], (TEST, SUM)),
    "+": (SUM, SUM),
    "-": (SUM, PRODUCT),
    "*": (PRODUCT, PRODUCT),
    "/": (PRODUCT, POWER),
    "^": (POWER, ATOM),
}
ON_ARRAYS = {"round": "ROUND", "sqrt": "SQRT", "exp": "EXP", "ln": "LN", "abs": "ABS"}
FUNCTIONS = {
    **{function: f"{name}({{}})" for function, name in ON_ARRAYS.items()},
    "floor": f"INT(ROUND({{}},{GUARD_PLACES}))",
    "ceil": f"CEILING(ROUND({{}},{GUARD_PLACES}),1)",
    "is_blank": "NOT(ISNUMBER({}))",
    "not": "NOT({})",
    "and": "AND({})",
    "or": "OR({})",
    "if": "IF({})",
    "lesser": "MIN({})",
    "greater": "MAX({})",
}
OF_LISTS = {
    "sum": "SUM",
    "mean": "AVERAGE",
    "median": "MEDIAN",
    "min": "MIN",
    "max": "MAX",
    "product": "PRODUCT",
    "count": "COUNT",
}
# What stands for a blank in a list of expressions, where "" would be an error.
NEUTRAL = {"sum": 0, "product": 1, "min": 1e99, "max": -1e99}


class Address(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int


Locate = Callable[[Cell | SettingCell | SelectionCell | Fixed], Address | None]


class _Text(NamedTuple):
    text: str
    tightness: int = ATOM

    def within(self, needed: int) -> str:
        return self.text if self.tightness >= needed else f"({self.text})"


Written = dict[int, tuple[object, Any]]  # by the identity of a term, which is kept alive


def excel_formula(
    term: Term,
    locate: Locate,
    sheet: str,
    *,
    is_blank: bool = False,
    written: Written | None = None,
) -> str:
    """The formula for a cell on `sheet`. What `locate` gives no address is written as its value.

    `is_blank` says that the cell has no value now: it then reads "", and never an error.
    `written` keeps the text of each aggregate for the other cells of the same sheet.
    """
    text = _Writer(locate, sheet, {} if written is None else written).text(term).text
    may_fail = is_blank and _reads_blank(term)
    if may_fail and isinstance(term, Cell):  # a reference to an empty cell would read 0
        return f'=IF({text}="","",{text})'
    return f'=IFERROR({text},"")' if may_fail else f"={text}"


def excel_references(terms: Sequence[Term], locate: Locate, sheet: str) -> list[str]:
    """The terms in as few ranges as their addresses allow."""
    return _Writer(locate, sheet).ranges(terms)


@dataclass(frozen=True)
class _Writer:
    locate: Locate
    sheet: str
    written: Written = field(default_factory=dict)

    def text(self, term: Term) -> _Text:
        match term:
            case Literal():
                return _literal(term.value)
            case Each():
                raise TypeError("only an aggregate takes a list")
            case Apply(function, (Each(terms), *others)):
                return self._once(term, lambda: self._aggregate(function, terms, others))
            case Apply("selected", (selection, indicated)):
                return self._first_number([selection, indicated])
            case Apply("if", (Apply("is_blank", (figure,)), then, otherwise)):
                test = f"ISNUMBER({self.text(figure).text})"
                return _call("IF", test, self.text(otherwise).text, self.text(then).text)
            case Apply("or_else", operands):
                return self._first_number(operands)
            case Apply(function, operands):
                result = _applied(function, [self.text(operand) for operand in operands])
                blanks = [
                    f"ISNUMBER({self.text(operand).text})"
                    for operand in operands
                    if isinstance(operand, Cell) and operand.value is None
                ]
                is_test = INFIX.get(function, (ATOM,))[0] == TEST
                # To a spreadsheet, "" is greater than any number.
                return _call("AND", *blanks, result.text) if blanks and is_test else result
        address = self.locate(term)
        return _literal(term.value) if address is None else _Text(self._range(address, address))

    def ranges(self, terms: Sequence[Term]) -> list[str]:
        runs: list[list[Address] | str] = []
        for term in terms:
            if (address := self._address(term)) is None:
                runs.append(self.text(term).text)
            elif runs and isinstance(runs[-1], list) and _step([*runs[-1][-2:], address]):
                runs[-1].append(address)
            else:
                runs.append([address])
        return [run if isinstance(run, str) else self._range(run[0], run[-1]) for run in runs]

    def _once(self, part: object, write: Callable[[], T]) -> T:
        if id(part) not in self.written:
            self.written[id(part)] = part, write()
        text: T = self.written[id(part)][1]
        return text

    def _address(self, term: Term) -> Address | None:
        return None if isinstance(term, Literal | Apply | Each) else self.locate(term)

    def _range(self, first: Address, last: Address) -> str:
        is_here = first.sheet == self.sheet
        fix = "" if is_here else "$"
        text = f"{fix}{_letters(first.column)}{fix}{first.row + 1}"
        if last != first:
            text += f":{fix}{_letters(last.column)}{fix}{last.row + 1}"
        return text if is_here else f"{_quoted(first.sheet)}!{text}"

    def _first_number(self, terms: Sequence[Term]) -> _Text:
        first, *others = terms
        if not others:
            return self.text(first)
        if isinstance(first, SelectionCell) and self.locate(first) is None:
            return self._first_number(others) if first.value is None else self.text(first)
        own = self.text(first).text
        return _call("IF", f"ISNUMBER({own})", own, self._first_number(others).text)

    def _aggregate(self, function: str, terms: Sequence[Term], others: list[Term]) -> _Text:
        if function in OF_LISTS:
            return self._of_list(function, terms)
        second, *at = others
        xs = second.terms if isinstance(second, Each) else ()
        if function == "weighted_mean":
            products = [Apply("*", pair) for pair in zip(terms, xs, strict=True)]
            return _applied("/", [self._of_list("sum", products), self._of_list("sum", xs)])
        y, x = self._once(
            xs, lambda: self._arrays([terms, xs]) or [self._chosen(terms), self._chosen(xs)]
        )
        if function == "slope":
            return _call("SLOPE", y, x)
        if function == "r_squared":
            return _Text(f"IFERROR(RSQ({y},{x}),1)")
        point = self.text(at[0]).within(SUM)
        if function == "forecast":
            return _call("FORECAST", point, y, x)
        if len(terms) == 1:
            return self.text(terms[0])
        lower = f"MAX(MIN(SUMPRODUCT(--({x}<={point})),{len(terms) - 1}),1)"
        position = lower if function == "lower_knot" else f"{lower}+1"
        if len(found := self._once(terms, lambda: self.ranges(terms))) == 1:
            return _call("INDEX", *found, position)
        return _call("CHOOSE", position, *(self.text(term).text for term in terms))

    def _of_list(self, function: str, terms: Sequence[Term]) -> _Text:
        if not any(isinstance(term, Apply) for term in terms):
            return _call(OF_LISTS[function], *self.ranges(terms))
        if function in ("sum", "mean") and len(terms) > 2:
            factors = _factors([_as_product(term) for term in terms])
            if arrays := self._arrays(factors):
                total = _call("SUMPRODUCT", *arrays)
                return total if function == "sum" else _Text(f"{total.text}/{len(terms)}", PRODUCT)
        texts = [self._listed(term, NEUTRAL.get(function)) for term in terms]
        if function == "sum":
            return _applied("+", texts) if len(texts) > 1 else texts[0]
        return _call(OF_LISTS[function], *(text.text for text in texts))

    def _listed(self, term: Term, neutral: float | None) -> _Text:
        if neutral is None:
            return self.text(term)
        text = self.text(_without_blanks(term, neutral))
        if _reads_blank(term):
            return _call("IFERROR", f"{text.within(SUM)}+0", _literal(neutral).text)
        return text

    def _arrays(self, lists: Sequence[Sequence[Term]]) -> list[str] | None:
        """Each list as one array expression, if all can be written down or all across."""
        for step in ((1, 0), (0, 1)):
            arrays = [self._array(terms, step, is_outer=True) for terms in lists]
            if None not in arrays:
                return [array.text for array in arrays if array]
        return None

    def _array(
        self, terms: Sequence[Term], step: tuple[int, int], *, is_outer: bool = False
    ) -> _Text | None:
        first = terms[0]
        if not is_outer and all(term == first for term in terms):
            return self.text(first)
        if isinstance(first, Apply):
            shapes = {
                (t.function, len(t.operands)) if isinstance(t, Apply) else None for t in terms
            }
            is_elementwise = first.function in INFIX or first.function in ON_ARRAYS
            if len(shapes) > 1 or not is_elementwise or all(term == first for term in terms):
                return None
            columns = zip(*(t.operands for t in terms if isinstance(t, Apply)), strict=True)
            parts = [self._array(column, step) for column in columns]
            given = [part for part in parts if part is not None]
            return _applied(first.function, given) if len(given) == len(parts) else None
        if any(isinstance(term, Apply) for term in terms):
            return None
        if not is_outer and any(isinstance(t, Cell) and t.value is None for t in terms):
            return None
        addresses = [address for term in terms if (address := self._address(term))]
        if len(addresses) == len(terms) and _step(addresses) == step:
            return _Text(self._range(addresses[0], addresses[-1]))
        is_key = [isinstance(t, Cell) and t.column in t.sheet.keys for t in terms]
        if addresses and not all(is_key):
            return None
        values = [_literal(getattr(term, "value", None)).text for term in terms]
        return _Text("{" + (";" if step == (1, 0) else ",").join(values) + "}")

    def _chosen(self, terms: Sequence[Term]) -> str:
        """An array of cells that lie apart."""
        if array := self._array(terms, (1, 0), is_outer=True):
            return array.text
        positions = ";".join(str(place + 1) for place in range(len(terms)))
        # A fit leaves out a point that is text, as it does one that is blank here.
        texts = (
            f'IFERROR({self.text(term).text},"")' if _reads_blank(term) else self.text(term).text
            for term in terms
        )
        return _call("CHOOSE", f"{{{positions}}}", *texts).text


def _reads_blank(term: Term) -> bool:
    return any(leaf.value is None for leaf in leaves(term) if isinstance(leaf, Cell))


def _without_blanks(term: Term, neutral: float) -> Term:
    if isinstance(term, Apply) and term.function == "if":
        test, *branches = term.operands
        return Apply("if", (test, *(_without_blanks(branch, neutral) for branch in branches)))
    return Literal(neutral) if term == BLANK else term


def _as_product(term: Term) -> Term:
    """`IF(test,x,0)` as `(test)*x`, which SUMPRODUCT takes on whole ranges."""
    match term:
        case Apply("if", (Apply() as test, Cell() as figure, Literal(0))):
            return Apply("*", (Apply("*", (Literal(1), test)), figure))
    return term


def _factors(terms: Sequence[Term]) -> list[Sequence[Term]]:
    """A list of products as a list for each factor that varies, as SUMPRODUCT takes them."""
    pairs = [term.operands for term in terms if isinstance(term, Apply) and term.function == "*"]
    if len(pairs) < len(terms):
        return [terms]
    lefts, rights = zip(*pairs, strict=True)
    if len(set(lefts)) == 1 or len(set(rights)) == 1:
        return [terms]
    return [*_factors(lefts), *_factors(rights)]


def _applied(function: str, operands: Sequence[_Text]) -> _Text:
    if function == "neg":
        return _Text(f"-{operands[0].within(ATOM)}", SUM)
    if function == "round" and operands[1].text == "0" and operands[0].tightness < ATOM:
        # At 0 places LibreOffice clears no binary noise, and rounds 50*0.57 down to 28.
        operands = [_call("ROUND", operands[0].text, str(GUARD_PLACES)), operands[1]]
    if function not in INFIX:
        return _Text(FUNCTIONS[function].format(",".join(operand.text for operand in operands)))
    tightness, right = INFIX[function]
    first = operands[0].within(right if function == "^" or tightness == TEST else tightness)
    return _Text(
        function.join([first, *(other.within(right) for other in operands[1:])]), tightness
    )


def _call(name: str, *arguments: str) -> _Text:
    return _Text(f"{name}({','.join(arguments)})")


def _literal(value: Scalar) -> _Text:
    if isinstance(value, bool):
        return _Text(str(value).upper())
    if isinstance(value, int | float):
        return _Text(repr(value).removesuffix(".0").upper(), SUM if value < 0 else ATOM)
    text = "" if value is None else str(value).replace('"', '""')
    return _Text(f'"{text}"')


def _step(addresses: Sequence[Address]) -> tuple[int, int] | None:
    """(1, 0) where they run down one column, and (0, 1) where along one row."""
    steps = {
        (after.row - before.row, after.column - before.column) if after.sheet == before.sheet else 0
        for before, after in pairwise(addresses)
    }
    return next((step for step in ((1, 0), (0, 1)) if steps == {step}), None)


@cache
def _letters(column: int) -> str:
    rest, letter = divmod(column, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


@lru_cache(maxsize=1024)
def _quoted(sheet: str) -> str:
    is_word = re.fullmatch(r"[A-Za-z][a-z]{3,}", sheet)
    return sheet if is_word else "'" + sheet.replace("'", "''") + "'"

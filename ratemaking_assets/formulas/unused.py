"""Leaves out of a footnote the blank columns and the exceptions that this review does not use."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ratemaking_assets.formulas.nodes import Call, Constant, Formula, Reference, Selected, Worded

ARITHMETIC = ("+", "-", "*", "/", "^", "round")
NEUTRAL = {"+": 0, "-": 0, "*": 1, "/": 1}


def as_used(formula: Formula, read: Callable[[Reference], Sequence[Any]]) -> Formula:
    """`losses * factor.or_else(1)` is `losses` where no row has a `factor`.

    `read` gives the values that a reference found.
    """

    def always(part: Formula, test: Callable[[Any], bool]) -> bool:
        values = read(part) if isinstance(part, Reference) else ()
        return bool(values) and all(map(test, values))

    def is_unused(part: Formula) -> bool:
        return always(part, lambda value: value is None)

    def is_known(part: Formula) -> bool:
        if isinstance(part, Call) and part.function in ARITHMETIC:
            return all(map(is_known, part.operands))
        if isinstance(part, Constant):
            return part.value is not None
        return always(part, lambda value: value is not None)

    match formula:
        case Worded(Call("if", (Call(">", (part, Constant(0))), then, _)), _, named) if any(
            then is operand for operand in named.values()
        ) and always(part, lambda value: (value or 0) > 0):
            return as_used(then, read)
        case Worded(formula=Call("if", (Call("is_blank", (part,)), then, _))) if is_unused(part):
            return as_used(then, read)
        case Call("if", (Call("is_blank", (part,)), then, _)) if is_unused(part):
            return as_used(then, read)
        case Call("if", (Call(">", (part, Constant(int(least)))), then, Constant(None))) if always(
            part, lambda value: (value or 0) > least
        ):
            return as_used(then, read)
        case Call("or_else", (Selected() as chosen, *others)):
            return replace(chosen, indicated=Call("or_else", (chosen.indicated, *others)))
        case Call("or_else", parts):
            used = []
            for part in parts:
                if part is parts[-1] or not (is_unused(part) or _is_blank(part)):
                    used.append(as_used(part, read))
                    if is_known(used[-1]):
                        break
            return Call("or_else", tuple(used)) if len(used) > 1 else used[0]
        case Call(function, parts):
            kept = tuple(_bare(as_used(part, read), function) for part in parts)
            is_same = all(new is old for new, old in zip(kept, parts, strict=True))
            return formula if is_same else _folded(Call(function, kept))
    return formula


def _is_blank(part: Formula) -> bool:
    return isinstance(part, Constant) and part.value is None


def _bare(part: Formula, function: str) -> Formula:
    """A reader leaves a blank out of a sum or a product without being told to."""
    match part:
        case Call("or_else", (Reference() as column, Constant(value))) if value == NEUTRAL.get(
            function, ...
        ):
            return column
    return part


def _folded(call: Call) -> Formula:
    match call.function, call.operands:
        case (("*" | "/" | "^"), (other, Constant(1))) | (("+" | "-"), (other, Constant(0))):
            return other
        case ("*", (Constant(1), other)) | ("+", (Constant(0), other)):
            return other
        case ("^" | "round", (Constant(1) as same, _)) | ("*" | "round", (Constant(0) as same, _)):
            return same
        case "*", (_, Constant(0) as zero):
            return zero
    return call

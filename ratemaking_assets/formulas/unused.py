"""Leaves out of a footnote the blank columns and the exceptions that this review does not use."""

from collections.abc import Callable, Sequence
from typing import Any

from ratemaking_assets.formulas.nodes import Call, Constant, Formula, Reference, Worded


def as_used(formula: Formula, read: Callable[[Reference], Sequence[Any]]) -> Formula:
    """`losses * factor.or_else(1)` is `losses` where no row has a `factor`.

    `read` gives the values that a reference found.
    """

    def always(part: Formula, test: Callable[[Any], bool]) -> bool:
        values = read(part) if isinstance(part, Reference) else ()
        return bool(values) and all(map(test, values))

    def is_unused(part: Formula) -> bool:
        return always(part, lambda value: value is None)

    match formula:
        case Worded(Call("if", (Call(">", (part, Constant(0))), then, _)), _, named) if any(
            then is operand for operand in named.values()
        ) and always(part, lambda value: (value or 0) > 0):
            return as_used(then, read)
        case Worded(formula=Call("if", (Call("is_blank", (part,)), then, _))) if is_unused(part):
            return as_used(then, read)
        case Call("if", (Call("is_blank", (part,)), then, _)) if is_unused(part):
            return as_used(then, read)
        case Call("or_else", parts):
            used = [as_used(part, read) for part in parts[:-1] if not is_unused(part)]
            last = as_used(parts[-1], read)
            return Call("or_else", (*used, last)) if used else last
        case Call(function, parts):
            kept = tuple(as_used(part, read) for part in parts)
            is_same = all(new is old for new, old in zip(kept, parts, strict=True))
            return formula if is_same else _folded(Call(function, kept))
    return formula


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

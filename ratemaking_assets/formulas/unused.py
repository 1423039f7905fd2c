"""Leaves out of a footnote the optional columns that are blank wherever its formula reads them."""

from collections.abc import Callable

from ratemaking_assets.formulas.nodes import Call, Constant, Formula, Reference, Worded


def without_blanks(formula: Formula, is_blank: Callable[[Reference], bool]) -> Formula:
    """`losses * factor.or_else(1)` is `losses` where no row has a `factor`."""

    def is_unused(part: Formula) -> bool:
        return isinstance(part, Reference) and is_blank(part)

    match formula:
        case Worded(formula=Call("if", (Call("is_blank", (part,)), then, _))) if is_unused(part):
            return without_blanks(then, is_blank)
        case Call("if", (Call("is_blank", (part,)), then, _)) if is_unused(part):
            return without_blanks(then, is_blank)
        case Call("or_else", parts):
            used = [without_blanks(part, is_blank) for part in parts[:-1] if not is_unused(part)]
            last = without_blanks(parts[-1], is_blank)
            return Call("or_else", (*used, last)) if used else last
        case Call(function, parts):
            kept = tuple(without_blanks(part, is_blank) for part in parts)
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

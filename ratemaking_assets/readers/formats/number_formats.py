"""Excel's number formats, as far as they change what a saved number means.

A format has up to four sections, parted by semicolons: positive, negative, zero and text. A
section may start with a condition. Quoted and escaped characters are shown as they are, and the
character after `_` or `*` only pads the cell.
"""

import operator
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

from ratemaking_assets.readers.grid import stored_number

TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].?|general|.', re.IGNORECASE | re.DOTALL)
CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?)\]")
CURRENCY = re.compile(r"\[\$([^-\]]*).*")
COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
PLACEHOLDERS = ("0", "#", "?", "general")
# Text after the digits that says the saved number is in thousands or millions.
SCALE = re.compile(r" ?([kK]|MM?)\b|,?000\b")


@dataclass(frozen=True)
class Section:
    condition: tuple[str, Decimal] | None
    codes: str  # the section without its text, padding and brackets
    suffix: str  # the text shown after the digits

    @property
    def is_number(self) -> bool:
        return any(code in self.codes for code in PLACEHOLDERS)

    @property
    def unit(self) -> str:
        """A sign that is only text, so that the saved number is already in that unit."""
        if "%" not in self.codes and self.suffix.lstrip().startswith("%"):
            return "%"
        is_divided = re.search(r"[0#?],(?![0#?])", self.codes)
        scale = SCALE.match(self.suffix)
        return f" {scale[1] or 'K'}" if scale and not is_divided else ""


def number_text(value: float, number_format: str = "General", *, as_shown: bool = False) -> str:
    """The saved number in its format's unit. `as_shown` rounds it to the format's decimals."""
    number = Decimal(f"{value:.15g}" if isinstance(value, float) else value)  # as Excel holds it
    section = _section_for(number, _sections(number_format))
    is_percentage = "%" in section.codes
    if is_percentage:
        number = number.scaleb(2)
    if as_shown and (shown := re.search(r"0(?:\.([0#?]*))?(?![0#?,.eE])", section.codes)):
        number = number.quantize(Decimal(1).scaleb(-len(shown[1] or "")), ROUND_HALF_UP)
    text = f"{number:f}"
    if re.fullmatch("00+", section.codes):  # a code that is shown with its leading zeros
        text = text.zfill(len(section.codes))
    return (text if as_shown else stored_number(text)) + ("%" if is_percentage else section.unit)


def _section_for(number: Decimal, sections: tuple[Section, ...]) -> Section:
    if any(section.condition for section in sections):
        for section in sections:
            if not section.condition:
                return section
            comparison, bound = section.condition
            if COMPARISONS[comparison](number, bound):
                return section
        return _sections("General")[0]
    # The sections by sign share one unit, though reports often show it in only one of them.
    numeric = [section for section in sections[:3] if section.is_number]
    with_unit = [section for section in numeric if section.unit]
    return (with_unit or numeric or sections)[0]


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[Section, ...]:
    parts: list[list[str]] = [[]]
    for token in TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[str]) -> Section:
    condition, codes, suffix = None, "", ""
    for token in tokens:
        if found := CONDITION.fullmatch(token):
            condition = found[1], Decimal(found[2])
        elif found := CURRENCY.fullmatch(token):
            suffix += found[1]
        elif token[0] in '"\\':
            suffix += token[1:].removesuffix('"')
        elif token.lower() in PLACEHOLDERS:
            codes, suffix = codes + token.lower(), ""
        elif token in ".,%eE+/":
            codes += token
        elif token[0] not in "[_*":
            suffix += token
    return Section(condition, codes, suffix)

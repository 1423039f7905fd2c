"""Turns a column of text into its type. Plain values are cast; the rest are read one by one."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import polars as pl

from ratemaking_assets.folders.names import letters, snake_case, spelled
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.cells import dates, numbers
from ratemaking_assets.readers.grid import EPOCH, UNSAVED, CellError, Grid
from ratemaking_assets.schemas.fields import LARGEST, TOTAL, Column, Kind

FLAGS = dict.fromkeys(("true", "t", "yes", "y", "1"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0"), False
)
ERROR = re.compile(r"#(REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|N/A|SPILL!|CALC!|#+)|Err:[0-9]{3}")
ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+")
AS_TEXT = "Format the column as Text in Excel, and enter the code again."
TOTAL_ROW = re.compile(r"(.*_)?(sub)?totals?")
INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
# Text that needs no cleaning. This only saves time: whatever fails it is read one by one.
PLAIN = {
    Kind.CODE: r"^([0-9]+|[A-Z]{1,2}[0-9]*)$",
    Kind.DATE: r"^(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}$",
}
# Free text that this does not match needs no cleaning. Polars and DuckDB both read the pattern.
DOUBTFUL_TEXT = r"[^ -~\x{c0}-\x{17f}]|^$|^ | $|^#|^Err:|[eE]\+"


@dataclass
class Conventions:
    """How a file writes numbers and dates. Each is decided by the first rows that show it."""

    mark: str | None = None
    order: dates.Order | None = None
    epoch: date = EPOCH
    delimiter: str | None = None

    @classmethod
    def of(cls, grid: Grid) -> "Conventions":
        mark = numbers.POINT if grid.delimiter == "," else None
        return cls(mark, None, grid.epoch, grid.delimiter)

    def settle(self, texts: pl.DataFrame, columns: Mapping[str, Column]) -> None:
        def distinct(pattern: str, name: str) -> Iterator[str]:
            return map(trimmed, texts[name].filter(texts[name].str.contains(pattern)).unique())

        if self.mark is None:
            figures = [column for column in columns.values() if column.is_number]
            cells = ((text, column) for column in figures for text in distinct("[.,]", column.name))
            self.mark = numbers.decimal_mark(cells, self.delimiter)
        if self.order is None:
            days = [name for name, column in columns.items() if column.kind is Kind.DATE]
            year_last = r"^\s*\d\d?\D"
            self.order = dates.date_order(day for name in days for day in distinct(year_last, name))


def typed(
    texts: pl.Series, column: Column, dtype: pl.DataType, conventions: Conventions
) -> tuple[pl.Series, dict[str, CellError]]:
    """The values, null where a cell is blank or unreadable, and the fault of each such text."""
    values = _cast(texts, column, dtype, conventions)
    faults: dict[str, CellError] = {}
    if values.null_count() == texts.null_count():
        return values, faults
    rest = texts.filter(values.is_null()).drop_nulls().unique(maintain_order=True)
    read: list[object] = []
    for text in rest:
        try:
            read.append(_value(text, column, dtype, conventions))
        except CellError as fault:
            faults[text] = fault.with_traceback(None)
            read.append(None)
            if len(faults) == limits.FAULTS_SOUGHT:
                break
    fixed = texts.replace_strict(rest[: len(read)], pl.Series(read, dtype=dtype), default=None)
    return values.fill_null(fixed.cast(dtype)), faults


def trimmed(text: str) -> str:
    """With plain digits, signs and spaces. A superscript stays: it marks a footnote."""
    if text.isascii() and text.isprintable():
        return text.strip()
    plain = (
        unicodedata.normalize("NFKC", sign) if "\uff00" < sign < "\uff5f" else sign
        for sign in INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    )
    return re.sub(r"\s", " ", "".join(plain)).strip()


def _cast(
    texts: pl.Series, column: Column, dtype: pl.DataType, conventions: Conventions
) -> pl.Series:
    text = pl.col(texts.name)
    if column.is_number:
        value = text.cast(dtype, strict=False)
        is_plain = value.is_between(-LARGEST, LARGEST)
        if conventions.mark != numbers.POINT:
            is_plain &= ~text.str.contains(".", literal=True)
    elif column.kind is Kind.DATE:
        value = text.str.to_date("%Y-%m-%d", strict=False)
        is_plain = text.str.contains(PLAIN[Kind.DATE])
    elif column.kind is Kind.FLAG or column.choices or column.kind is Kind.NAME:
        return pl.repeat(None, len(texts), dtype=dtype, eager=True).alias(texts.name)  # few differ
    else:
        value = text
        is_plain = text.str.len_bytes().is_between(column.width, limits.CELL_LENGTH)
        if column.kind is Kind.TEXT:
            is_plain &= ~text.str.contains(DOUBTFUL_TEXT)
        else:
            is_plain &= text.str.contains(PLAIN[column.kind])
    return texts.to_frame().select(pl.when(is_plain).then(value)).to_series()


def _value(text: str, column: Column, dtype: pl.DataType, conventions: Conventions) -> object:
    if len(text) > limits.CELL_LENGTH:
        raise CellError(f"is longer than {limits.CELL_LENGTH:,} characters", "Shorten it.")
    if not (plain := trimmed(text)):
        return None
    if plain == UNSAVED:
        fix = "Open the workbook in Excel and save it, or paste the values."
        raise CellError("stands for a formula that has no saved value", fix)
    if ERROR.fullmatch(plain):
        raise CellError("is a spreadsheet error", "Fix the formula, or type the value.")
    if column.is_text and ROUNDED.fullmatch(plain):
        raise CellError("is a long code that Excel has rounded", AS_TEXT)
    if column.kind is Kind.TEXT:
        return "\n".join(map(trimmed, text.splitlines())).strip()
    if total := spelled(plain, column.totals):
        return total if column.is_text else None
    if column.key and TOTAL not in column.choices and TOTAL_ROW.fullmatch(snake_case(plain)):
        raise CellError("marks a total, which would be counted twice", "Remove the row.")
    if column.kind is Kind.NAME:
        if not letters(plain):
            raise CellError("is not a name", "Correct it, or leave the cell blank.")
        return spelled(plain, column.choices) or snake_case(plain)
    if column.kind is Kind.CODE:
        return _code(plain, column)
    if column.kind is Kind.DATE:
        return dates.read_date(plain, conventions.order, conventions.epoch)
    if column.kind is Kind.FLAG:
        if plain.lower() not in FLAGS:
            raise CellError("is neither yes nor no", "Write yes or no.")
        return FLAGS[plain.lower()]
    number = numbers.read_number(plain, column, conventions.mark)
    if not dtype.is_integer():
        return float(number)
    if number != int(number):
        raise CellError("is not a whole number")
    return int(number)


def _code(text: str, column: Column) -> str:
    text = re.sub(r"""^="(.*)"$|^'""", r"\1", text)  # two ways to make Excel keep zeros
    if dates.looks_like_date(text):
        raise CellError("is a date: Excel makes one of a code such as 10/20", AS_TEXT)
    if number := re.fullmatch(r"\$?([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0{1,2})?", text):
        return number[1].replace(",", "").zfill(column.width)
    text = re.sub(" */ *", "/", text)
    return next((code for code in column.choices if code.lower() == text.lower()), text)

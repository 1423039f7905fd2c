"""A user's own headings and codes for the columns of records."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import polars as pl

from ratemaking_assets.folders.names import letters, resembled, spelled
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.common.records import MAPPING, MappingRows

OTHER_CODES = "*"


@dataclass(frozen=True)
class ColumnMapping:
    """The rows of `mapping` for one kind of records."""

    columns: dict[str, list[str]] = field(default_factory=dict)  # by the letters of a heading
    codes: dict[str, dict[str, str | None]] = field(default_factory=dict)  # by column
    constants: dict[str, str | None] = field(default_factory=dict)  # of columns that files lack

    @classmethod
    def of(cls, rows: pl.DataFrame, records: str, names: Collection[str]) -> "ColumnMapping":
        """A heading that is mapped to none of `names` stays unread, and is warned of as such."""
        mapping, own = cls(), rows.filter(records=records)
        if problems := list(_problems(own, names)):
            raise InputError(*problems)
        for row in own.iter_rows(named=True):
            heading, column = letters(row["heading"] or ""), spelled(row["column"] or "", names)
            if row["column"] is None:
                mapping.columns.setdefault(heading, [])
            elif column and heading and column not in mapping.columns.setdefault(heading, []):
                mapping.columns[heading].append(column)
            if column and row["code"] is not None:
                mapping.codes.setdefault(column, {})[_folded(row["code"])] = row["value"]
            elif column and not heading:
                mapping.constants[column] = row["value"]
        return mapping

    @property
    def targets(self) -> set[str]:
        return {*self.constants, *(name for names in self.columns.values() for name in names)}

    def translated(self, texts: pl.DataFrame) -> pl.DataFrame:
        """A code that the mapping does not list is left as it is."""
        columns = []
        for name, codes in self.codes.items():
            if name in texts.columns:
                found = texts[name].drop_nulls().unique()
                values = [_translation(text, codes) for text in found]
                columns.append(pl.col(name).replace(found, pl.Series(values, dtype=pl.String)))
        return texts.with_columns(columns)


NO_MAPPING = ColumnMapping()


def _folded(code: str) -> str:
    return code.strip().casefold()


def _translation(text: str, codes: dict[str, str | None]) -> str | None:
    code = _folded(text)
    return codes.get(code, codes.get(OTHER_CODES, text)) if code else None


def _problems(rows: pl.DataFrame, names: Collection[str]) -> Iterator[Problem]:
    sources: dict[str, str] = {}
    for row in rows.iter_rows(named=True):
        heading, column, code, value = (row[key] for key in ("heading", "column", "code", "value"))
        name = spelled(column or "", names) or column or ""
        source = letters(heading) if heading else ""
        if column is None and (heading is None or code or value):
            fault = "column", "it is blank", "Name the column that this row fills."
        elif column and name not in names and (nearest := resembled(column, names)):
            fault = "column", f"there is no column {column}", f"Did you mean {nearest}?"
        elif column and heading is None and (code is not None or value is None):
            fault = "heading", "it is blank", "Give the heading, or only a value for every row."
        elif heading and value is not None and code is None:
            fault = "code", "it is blank", f"Give the code, or {OTHER_CODES} for all other codes."
        elif column and sources.setdefault(name, source) != source:
            fault = "heading", f"another row fills {name} from elsewhere", "Keep one source."
        else:
            continue
        where = {key: row[key] for key in MappingRows.key_names()}
        yield Problem(fault[1], fault[2], MAPPING, fault[0], where)

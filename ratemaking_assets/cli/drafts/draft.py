"""Writes a new review folder. No file is ever overwritten."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from ratemaking_assets.analysis.display import csv_text
from ratemaking_assets.cli.drafts.workbook import column_note, workbook_bytes
from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import (
    SETTINGS_FILE,
    ReviewFolder,
    quarter_end_named,
    review_paths,
)
from ratemaking_assets.folders.names import letters
from ratemaking_assets.folders.states import state_code
from ratemaking_assets.graph import Line
from ratemaking_assets.graph.ordering import in_order
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import read_file
from ratemaking_assets.schemas.table import Table

WORKBOOK, GUIDE = "tables.xlsx", "README.md"


@dataclass(frozen=True)
class DraftTable:
    rows: pl.DataFrame
    note: str
    is_shared: bool = False  # belongs in the folder above the state's
    source: Path | None = None  # a file to copy as it is, rather than write the rows


@dataclass(frozen=True)
class Draft:
    line: Line
    folder: ReviewFolder
    settings: str
    tables: dict[str, DraftTable]
    remarks: list[str] = field(default_factory=list)
    other_files: dict[str, bytes] = field(default_factory=dict)  # by path in the state's folder


def new_folder(root: Path, line: str, kind: str, review_date: date, state: str) -> ReviewFolder:
    """Reuses the line's and the date's folders if they exist, however they are spelled."""

    def within(folder: Path, name: str, is_same: Callable[[str], bool]) -> Path:
        return folder / next(filter(is_same, files.entries(folder)), name)

    path = within(root, line, lambda name: letters(name) == letters(line))
    path = within(path, str(review_date), lambda name: quarter_end_named(name) == review_date)
    path = within(path, state, lambda name: state_code(name) == state)
    if path.is_file() or files.entries(path):
        fix = "Nothing is overwritten: move it away, or name another state, date or --root."
        raise InputError(Problem("it already exists", fix, file=path))
    return ReviewFolder(line, review_date, state, path, kind)


def write_draft(draft: Draft, *, as_workbook: bool) -> dict[str, tuple[str, str]]:
    """Writes all or nothing. Returns each table's file, and what the user must do with it."""
    own, dated = draft.folder.path, draft.folder.path.parent
    # A new shared table would change the other states' reviews.
    has_others = bool(review_paths(dated))
    contents: dict[Path, bytes] = {}
    sheets: dict[str, tuple[type[Table], pl.DataFrame]] = {}
    places: dict[str, tuple[str, str]] = {}
    for name, table in draft.tables.items():
        schema = draft.line.inputs[name].schema
        existing = files.table_files(dated, name)
        if existing and _uses_shared(table, existing[0], name, schema):
            places[name] = f"../{existing[0].name}", "Shared with other states, and not changed."
            continue
        rows = in_order(table.rows.select(schema.names()), schema, draft.line.order)
        if as_workbook and name not in draft.line.records:
            sheets[name] = schema, rows
            places[name] = WORKBOOK, table.note
            continue
        is_shared = table.is_shared and not has_others and not existing
        file = (dated if is_shared else own) / f"{name}.csv"
        contents[file] = table.source.read_bytes() if table.source else csv_bytes(rows)
        places[name] = f"{'../' if is_shared else ''}{file.name}", table.note
    if sheets:
        contents[own / WORKBOOK] = workbook_bytes(sheets)
    contents |= {own / name: content for name, content in draft.other_files.items()}
    contents.setdefault(own / GUIDE, _guide(draft, places).encode())
    contents[own / SETTINGS_FILE] = draft.settings.encode()  # last: it makes the folder a review
    _create(contents)
    return places


def csv_bytes(rows: pl.DataFrame) -> bytes:
    """With a byte-order mark where Excel needs one to tell UTF-8."""
    floats = pl.col(pl.Float64)
    text = csv_text(
        rows.with_columns(floats.round_sig_figs(15).cast(pl.String).str.strip_suffix(".0"))
    )
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _uses_shared(table: DraftTable, shared: Path, name: str, schema: type[Table]) -> bool:
    """Whether the existing shared table can be used. A copy must equal its source."""
    if table.source:
        return shared.read_bytes() == table.source.read_bytes()
    if table.is_shared and not table.rows.is_empty():
        with suppress(InputError):
            return not read_file(shared, name, schema).frame.is_empty()
    return table.is_shared or table.rows.is_empty()


def _create(contents: dict[Path, bytes]) -> None:
    made: list[Path] = []
    try:
        for file, content in contents.items():
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("xb") as stream:
                made.append(file)
                stream.write(content)
    except BaseException:
        for file in reversed(made):
            file.unlink()
            with suppress(OSError):
                file.parent.rmdir()
        raise


def _guide(draft: Draft, places: dict[str, tuple[str, str]]) -> str:
    lines = [f"# {draft.folder}", "", "`ratemaking check` lists what is still missing.", ""]
    lines += [f"- {remark}" for remark in draft.remarks]
    notes = {name: f"In `{place}`. {note}" for name, (place, note) in places.items()}
    for name, node in draft.line.inputs.items():
        if name not in draft.line.records and node.optional:
            notes.setdefault(name, f"Optional: add `{name}.csv`, or a sheet of that name.")
    for name, note in notes.items():
        node = draft.line.inputs[name]
        lines += ["", f"## {name}", "", node.description, "", note, ""]
        lines += [f"- `{column.name}`: {column_note(column)}" for column in node.schema.columns()]
    return "\n".join(lines) + "\n"

"""Loads record files. Clean Parquet is read in place, and any other file is parsed into a copy."""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import polars as pl

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.formats.parquet_files import verify_checksums
from ratemaking_assets.readers.mapping import ColumnMapping
from ratemaking_assets.readers.record_files import plain_headings, record_files, write_tidy
from ratemaking_assets.readers.record_headings import first_look, mapping_proposal
from ratemaking_assets.readers.sources import open_source
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.exports import in_standard_layout, layout_with, layouts_of
from ratemaking_assets.records.record_checks import checked, spellings_of, untidy_files
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.records.scratch import scratch_folder
from ratemaking_assets.schemas.table import Table

COPIED_AT_ONCE = 4


def loaded_records(
    folder: ReviewFolder, name: str, schema: type[Table], mapping_rows: pl.DataFrame
) -> RecordFiles:
    """The first file's layout is taken for all, so a file of another lacks its columns."""
    files = tuple(record_files(folder, name))
    layouts = layouts_of(schema)
    columns = {column.name: column for of in layouts.values() for column in of.columns()}
    mapping = ColumnMapping.of(mapping_rows, name, columns)
    named, unknown = first_look(files[0], name, columns.values(), mapping)
    layout = layout_with(named)
    own = layouts.get(layout, schema)
    required = {column.name for column in own.columns() if not column.optional}
    free = [column for column in columns if column not in named]
    if required - named and (proposal := mapping_proposal(files[0], name, unknown, free)):
        raise InputError(*_with_header_problems(proposal, files[0], own, mapping, named))
    copies = scratch_folder()
    scratch = Path(copies.name)
    profiles = (scratch / "profiles.parquet",)
    records = _read(RecordFiles(name, own, files, files, profiles, copies=copies), scratch, mapping)
    if own is schema:
        return records
    records, database = (
        in_standard_layout(replace(records, layout=layout), schema, scratch),
        Database(),
    )
    return checked(records, spellings_of(records, database), database)


def _with_header_problems(
    proposal: Problem, file: Path, schema: type[Table], mapping: ColumnMapping, named: set[str]
) -> Sequence[Problem]:
    """A file that has none of our headings needs only the proposal."""
    try:
        if named:
            open_source(file, proposal.table or "", schema.columns(), whole=False, mapping=mapping)
    except InputError as error:
        return [*error.problems, proposal]
    return [proposal]


def _read(records: RecordFiles, scratch: Path, mapping: ColumnMapping) -> RecordFiles:
    found = (
        (file, plain_headings(file, records.name, records.schema, mapping))
        for file in records.files
    )
    headings = {file: own for file, own in found if own}
    plain = {index for index, file in enumerate(records.files) if file in headings}
    for file in headings:
        verify_checksums(file)
    others = set(range(len(records.files))) - plain
    records = _with_copies(replace(records, headings=headings), others, scratch, mapping)
    database = Database()
    spellings = spellings_of(records, database)
    if plain and (untidy := plain & untidy_files(records, spellings, database)):
        records = _with_copies(records, untidy, scratch, mapping)
        spellings = spellings_of(records, database)
    return checked(records, spellings, database)


def _with_copies(
    records: RecordFiles, indices: Collection[int], folder: Path, mapping: ColumnMapping
) -> RecordFiles:
    parquet = [
        folder / f"{index}.parquet" if index in indices else file
        for index, file in enumerate(records.parquet)
    ]
    headings = dict(records.headings)

    def copy(index: int) -> tuple[Problem, ...]:
        file = records.files[index]
        try:
            headings[file] = write_tidy(file, records.name, records.schema, parquet[index], mapping)
        except InputError as error:
            return error.problems
        return ()

    with ThreadPoolExecutor(min(COPIED_AT_ONCE, pl.thread_pool_size())) as pool:
        if problems := [fault for faults in pool.map(copy, sorted(indices)) for fault in faults]:
            raise InputError(*problems)
    return replace(records, parquet=tuple(parquet), headings=headings)

"""What a review's results depend on: its input files, and the code that computes them."""

import hashlib
import json
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from ratemaking_assets.checks.unread import unread_record_files
from ratemaking_assets.folders.files import is_workbook, sheet_names, stray_tables
from ratemaking_assets.folders.fingerprints import (
    Fingerprint,
    fingerprints_of,
    input_files,
    remembered_sha256,
)
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.memorandum import memorandum_file
from ratemaking_assets.folders.names import resembled
from ratemaking_assets.lines import get_line, open_review
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.opening import folder_problems
from ratemaking_assets.store.code import code_fingerprint
from ratemaking_assets.store.version import Version

MEMORANDUM = "memorandum"


@dataclass(frozen=True)
class Snapshot:
    """A review's input files at one moment. Take it before anything is read from them."""

    folder: ReviewFolder
    inputs: tuple[Fingerprint, ...]
    # Modification times reveal a file that was edited and then restored.
    modified: tuple[int, ...]
    # Unread files that a run would refuse or warn of, so that a new one is not skipped.
    unread: tuple[str, ...]
    # The previous review's tables, which the stored warnings compare this one's with.
    previous: tuple[str, ...]

    @classmethod
    def of(cls, folder: ReviewFolder) -> "Snapshot":
        inputs, times = _inputs_and_times(folder)
        tables = get_line(folder.kind).inputs
        unread = (*_unread_tables(folder, tables), *_unread_records(folder))
        return cls(folder, inputs, times, unread, tuple(_previous_tables(folder)))

    @property
    def fingerprint(self) -> str:
        """Depends only on the contents of the files and of the code."""
        inputs = sorted(map(astuple, self.inputs))
        facts = [
            str(self.folder),
            code_fingerprint(self.folder.kind),
            inputs,
            self.unread,
            self.previous,
        ]
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()

    def confirm(self) -> None:
        """Raises if a file has changed since, as the results could be from either content."""
        then = set(zip(self.inputs, self.modified, strict=True))
        differences = then ^ set(zip(*_inputs_and_times(self.folder), strict=True))
        if changed := {self.folder.path.parent / one.file for one, _ in differences}:
            cause = "it changed while the review was running, so nothing was stored"
            fix = "Run the review again."
            raise InputError(*(Problem(cause, fix, file=file) for file in sorted(changed)))


def changed_inputs(version: Version, folder: ReviewFolder) -> set[str]:
    """The inputs whose files were edited, added or removed since the version was stored."""
    now = fingerprints_of(folder, _files(folder), remembered_sha256)
    return {file.table for file in set(now) ^ set(version.inputs)}


def _files(folder: ReviewFolder) -> list[tuple[str, Path]]:
    files = input_files(folder, get_line(folder.kind).inputs)
    return [*files, (MEMORANDUM, text)] if (text := memorandum_file(folder)) else files


def _inputs_and_times(folder: ReviewFolder) -> tuple[tuple[Fingerprint, ...], tuple[int, ...]]:
    inputs = tuple(fingerprints_of(folder, _files(folder)))
    return inputs, tuple((folder.path.parent / one.file).stat().st_mtime_ns for one in inputs)


def _previous_tables(folder: ReviewFolder) -> Iterator[str]:
    line = get_line(folder.kind)
    with suppress(InputError, OSError):  # an unreadable one is not compared with
        if previous := folder.previous():
            yield str(previous)
            for _, file in input_files(previous, sorted(line.inputs.keys() - line.records)):
                yield remembered_sha256(file)


def _unread_tables(folder: ReviewFolder, tables: Collection[str]) -> Iterator[str]:
    for place in (folder.path, folder.path.parent):
        for name, file, _ in stray_tables(place, tables):
            if resembled(name, tables) or (is_workbook(file.name) and sheet_names(file) is None):
                yield f"{file.relative_to(folder.path.parent).as_posix()} {name}"


def _unread_records(folder: ReviewFolder) -> Iterator[str]:
    review = open_review(folder)
    yield from (f"{file} {sheet}" for _, file, sheet in unread_record_files(review))
    for name in review.line.records:
        problems = folder_problems(folder, name, review.line.inputs[name].schema)
        yield from (problem.cause for problem in problems)

"""What a review's results depend on: its input files, and the code that computes them."""

import hashlib
import json
import os
from collections.abc import Collection, Iterator
from dataclasses import astuple, dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

import ratemaking_assets
from ratemaking_assets import schemas, sql
from ratemaking_assets.folders.files import is_workbook, sheet_names, stray_tables
from ratemaking_assets.folders.fingerprints import Fingerprint, fingerprints
from ratemaking_assets.folders.folder import EXAMPLES, ReviewFolder
from ratemaking_assets.folders.names import resembled
from ratemaking_assets.lines import get_line, open_review
from ratemaking_assets.lines.common.inputs.unread import unread_record_files
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.opening import folder_problems

SOURCE = (".py", ".sql", ".typ")
ENGINES = ("duckdb", "numpy", "polars")


@dataclass(frozen=True)
class Snapshot:
    """A review's input files at one moment. Take it before anything is read from them."""

    folder: ReviewFolder
    inputs: tuple[Fingerprint, ...]
    # Times of change give away a file that was edited and then put back as it was.
    modified: tuple[int, ...]
    # What is not read, but a run would refuse or warn of, so that the run must not be skipped.
    doubtful: tuple[str, ...]

    @classmethod
    def of(cls, folder: ReviewFolder) -> "Snapshot":
        inputs, times = _inputs_and_times(folder)
        tables = get_line(folder.line).inputs
        return cls(folder, inputs, times, (*_doubtful(folder, tables), *_doubtful_records(folder)))

    @property
    def fingerprint(self) -> str:
        """The same wherever and whenever the same files meet the same code."""
        inputs = sorted(map(astuple, self.inputs))
        facts = [str(self.folder), code_fingerprint(), inputs, self.doubtful]
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()

    def confirm(self) -> None:
        """Refuses to go on if a file has changed since: results could be of either state."""
        then = set(zip(self.inputs, self.modified, strict=True))
        differences = then ^ set(zip(*_inputs_and_times(self.folder), strict=True))
        if changed := {self.folder.path.parent / one.file for one, _ in differences}:
            cause = "it changed while the review was running, so nothing was stored"
            fix = "Run the review again."
            raise InputError(*(Problem(cause, fix, file=file) for file in sorted(changed)))


def _inputs_and_times(folder: ReviewFolder) -> tuple[tuple[Fingerprint, ...], tuple[int, ...]]:
    inputs = tuple(fingerprints(folder, get_line(folder.line).inputs))
    return inputs, tuple((folder.path.parent / one.file).stat().st_mtime_ns for one in inputs)


def _doubtful(folder: ReviewFolder, tables: Collection[str]) -> Iterator[str]:
    for place in (folder.path, folder.path.parent):
        for name, file, _ in stray_tables(place, tables):
            if resembled(name, tables) or (is_workbook(file.name) and sheet_names(file) is None):
                yield f"{file.relative_to(folder.path.parent).as_posix()} {name}"


def _doubtful_records(folder: ReviewFolder) -> Iterator[str]:
    review = open_review(folder)
    yield from (f"{file} {sheet}" for _, file, sheet in unread_record_files(review))
    for name in review.line.records:
        problems = folder_problems(folder, name, review.line.inputs[name].schema)
        yield from (problem.cause for problem in problems)


@cache
def code_fingerprint() -> str:
    """Of the source itself, since an edited checkout keeps its version number."""
    digest = hashlib.sha256(" ".join(map(metadata.version, ENGINES)).encode())
    for name, file in sorted(_source_files().items()):
        digest.update(name.encode() + b"\0" + file.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()


def _source_files() -> dict[str, Path]:
    """By their names in the wheel: a checkout keeps schemas/ and sql/ beside the package."""
    files = {}
    for package in (ratemaking_assets, schemas, sql):
        root = Path(package.__path__[0])
        for folder, subfolders, names in os.walk(root):
            subfolders[:] = [name for name in subfolders if Path(folder, name) != EXAMPLES]
            for file in (Path(folder, name) for name in names):
                if file.suffix in SOURCE and not file.name.startswith("."):
                    parts = (*package.__name__.split("."), *file.relative_to(root).parts)
                    files["/".join(parts)] = file
    return files

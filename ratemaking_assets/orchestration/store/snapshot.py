"""What a review's results depend on: its input files, and the code that computes them."""

import hashlib
import json
import os
from dataclasses import astuple, dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

import ratemaking_assets
from ratemaking_assets import schemas, sql
from ratemaking_assets.lines import get_line
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.review.fingerprints import Fingerprint, fingerprints, input_files
from ratemaking_assets.review.folder import EXAMPLES, ReviewFolder

SOURCE = (".py", ".sql", ".typ")
ENGINES = ("duckdb", "numpy", "polars")


@dataclass(frozen=True)
class Snapshot:
    """A review's input files at one moment. Take it before anything is read from them."""

    folder: ReviewFolder
    inputs: tuple[Fingerprint, ...]
    # Times of change give away a file that was edited and then put back as it was.
    modified: frozenset[tuple[str, int]]

    @classmethod
    def of(cls, folder: ReviewFolder) -> "Snapshot":
        tables = get_line(folder.line).inputs
        files = [file for _, file in input_files(folder, tables)]
        modified = frozenset((str(file), file.stat().st_mtime_ns) for file in files)
        return cls(folder, tuple(fingerprints(folder, tables)), modified)

    @property
    def fingerprint(self) -> str:
        """The same wherever and whenever the same files meet the same code."""
        facts = [str(self.folder), code_fingerprint(), sorted(map(astuple, self.inputs))]
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()

    def confirm(self) -> None:
        """Refuses to go on if a file has changed since: results could be of either state."""
        now = Snapshot.of(self.folder)
        changed = {Path(file) for file, _ in self.modified ^ now.modified}
        changed |= {self.folder.path.parent / one.file for one in {*self.inputs} ^ {*now.inputs}}
        if changed:
            cause = "it changed while the review was running, so nothing was stored"
            mend = "Run the review again."
            raise InputError(*(Problem(cause, mend, file=file) for file in sorted(changed)))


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

"""Fingerprints of the source code, since an edited checkout keeps its version number."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import ratemaking_assets
from ratemaking_assets import schemas, sql
from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Exhibit, Line
from ratemaking_assets.graph.declarations import RECORDS, REVIEW, SETTINGS, Step
from ratemaking_assets.lines import registered_source

SUFFIXES = (".py", ".sql", ".typ")
ENGINES = ("duckdb", "numpy", "polars")
OURS = ratemaking_assets.__name__
ENGINE = f"{OURS}.graph"  # reads, computes and validates every table
IMPORT = re.compile(rf"^[ \t]*from ({OURS}[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def code_fingerprint(kind: str) -> str:
    """Covers all of the product, and the package of a registered line."""
    return _digest(kind, source_files(kind))


def code_version(line: Line, table: str) -> str:
    """Covers the modules of a table's function and schema, and all that they import."""
    step = _step(line, table)
    # A function that is given the review may compute the tables that it reads again.
    tables = line.upstream([table]) if step and REVIEW in step.parameters else [table]
    names = {name for each in tables for name in _files_of(line, each)}
    return _digest(line.name, names)[:12]


def _step(line: Line, table: str) -> Step[Any] | None:
    node = line.nodes[table]
    return node if isinstance(node, Exhibit) else line.derivations.get(table)


def _files_of(line: Line, table: str) -> set[str]:
    node, step, files = line.nodes[table], _step(line, table), source_files(line.name)
    owners = [node.schema, step and step.function, line.settings if table == SETTINGS else None]
    names = set()
    if registered_source(line.name):
        names = {name for name in files if not name.startswith(f"{OURS}/")}
    if step and (node.stage == RECORDS or not isinstance(node, Exhibit)):
        owners.append(line.book and line.book.function)
        folders = f"{OURS}/sql/{line.name}/", f"{OURS}/sql/records/"
        names.update(name for name in files if name.startswith(folders))
    modules = {ENGINE, *(owner.__module__ for owner in owners if owner)}
    return names.union(*(_imported(line.name, module) for module in modules))


@cache
def source_files(kind: str) -> dict[str, bytes]:
    """By their paths in the wheel: a checkout keeps schemas/ and sql/ beside the package."""
    roots = {
        package.__name__.replace(".", "/"): Path(package.__path__[0])
        for package in (ratemaking_assets, schemas, sql)
    }
    if registered := registered_source(kind):
        roots[registered.name] = registered
    return {
        Path(name, file.relative_to(root)).as_posix(): file.read_bytes().replace(b"\r\n", b"\n")
        for name, root in roots.items()
        for file in _files_under(root)
    }


def _files_under(root: Path) -> Iterator[Path]:
    if root.is_file():
        yield root
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if Path(folder, name) != EXAMPLES]
        for name in names:
            if name.endswith(SUFFIXES) and not name.startswith("."):
                yield Path(folder, name)


@cache
def _imported(kind: str, module: str) -> frozenset[str]:
    """The file of a module, and those that it imports at any depth."""
    files, pending = source_files(kind), [module.replace(".", "/")]
    seen = set(pending)
    found = set()
    while pending:
        path = pending.pop()
        for name in files.keys() & {f"{path}.py", f"{path}/__init__.py"}:
            found.add(name)
            pending += (new := _imports(files[name]) - seen)
            seen |= new
    return frozenset(found)


@cache
def _imports(source: bytes) -> set[str]:
    """As paths. An imported name may be a module, so each is listed as one."""
    return {
        module.replace(".", "/")
        for package, names in IMPORT.findall(source.decode(errors="replace"))
        for module in (package, *(f"{package}.{name}" for name in re.findall(r"\b[a-z]\w*", names)))
    }


def _digest(kind: str, names: Iterable[str]) -> str:
    files, digest = source_files(kind), hashlib.sha256(_engine_versions())
    for name in sorted(names):
        digest.update(name.encode() + _sha256(files[name]))
    return digest.hexdigest()


@cache
def _sha256(source: bytes) -> bytes:
    return hashlib.sha256(source).digest()


@cache
def _engine_versions() -> bytes:
    return " ".join(map(metadata.version, ENGINES)).encode()

"""`ratemaking check`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ratemaking_assets.cli.options import FOLDER, format_option
from ratemaking_assets.problems import InputError, Problem, described

if TYPE_CHECKING:
    from ratemaking_assets.analysis.findings import Findings
    from ratemaking_assets.checks import ReviewWarning

ERROR, WARNING, ACKNOWLEDGED, NOTE = "error", "warning", "acknowledged", "note"
PLACE = ("table", "file", "sheet", "rows", "keys", "column")
TEXTS = ("review", "severity", *PLACE, "cause", "mend", "id", "reason")
FIGURES = ("value", "expected", "effect")


@dataclass(frozen=True)
class Entry:
    """One line of the output."""

    severity: str
    problem: Problem
    warning: ReviewWarning | None = None

    def __str__(self) -> str:
        line = f"{self.severity.title()}: {self.problem}"
        if self.warning is None:
            return line
        reason = f" Reason: {self.warning.reason}" if self.warning.reason else ""
        return f"{line} [{self.warning.id}]{reason}"

    def cells(self) -> list[object]:
        problem, warning = self.problem, self.warning
        rows, keys = " ".join(map(str, problem.rows)), described(problem.where)
        place = problem.table, problem.file, problem.sheet, rows, keys, problem.column
        texts = self.severity, *place, problem.cause, problem.mend
        more = [getattr(warning, name, None) for name in ("id", "reason", *FIGURES)]
        return [*(str(text) if text else None for text in texts), *more]


@click.command("check")
@click.argument("folder", type=FOLDER, required=False)
@format_option
def command(folder: Path | None, output_format: str) -> None:
    """List every problem in a review's inputs, storing nothing.

    An error names the file, row, column and value, and how to fix it. A warning points to a
    figure that is probably a mistake, or to something that is not used. The most material come
    first. To acknowledge one, add its ID (in brackets) and a reason to acknowledgements.csv, under
    the headings warning and reason. A note lists what the filing leaves open. The exit status is 1
    if there is an error.

    FOLDER is a review's folder or any folder above. By default it is ./reviews, or else the
    packaged examples.
    """
    import polars as pl

    from ratemaking_assets.analysis.findings import Findings, findings
    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.folders.folder import (
        ReviewFolder,
        default_root,
        find_reviews,
        review_paths,
    )
    from ratemaking_assets.lines import open_review

    root = folder or default_root()
    rows, failed = [], False
    for path in review_paths(root) or [review.path for review in find_reviews(root)]:
        try:
            review = open_review(ReviewFolder.at(path))
            name, found = str(review.folder), findings(review)
        except InputError as error:
            name, found = str(path), Findings(list(error.problems))
        entries = list(_entries(found))
        rows += [(name, *entry.cells()) for entry in entries]
        for entry in entries if output_format == "table" else ():
            click.echo(entry)
        failed |= bool(found.errors)
        click.echo(f"{name}: {_tally(entries)}", err=output_format != "table")
    if output_format != "table":
        schema = dict.fromkeys(TEXTS, pl.String()) | dict.fromkeys(FIGURES, pl.Float64())
        print_table(pl.DataFrame(rows, schema, orient="row"), output_format)
    if failed:
        sys.exit(1)


def _from_here(problem: Problem) -> Problem:
    if problem.file and problem.file.is_relative_to(Path.cwd()):
        return replace(problem, file=problem.file.relative_to(Path.cwd()))
    return problem


def _entries(found: Findings) -> Iterator[Entry]:
    yield from (Entry(ERROR, _from_here(error)) for error in found.errors)
    for warning in found.warnings:
        severity = WARNING if warning.reason is None else ACKNOWLEDGED
        yield Entry(severity, _from_here(warning.problem), warning)
    yield from (Entry(WARNING, _from_here(problem)) for problem in found.unreadable_published)
    yield from (Entry(NOTE, _from_here(problem)) for problem in found.notes)


def _tally(entries: list[Entry]) -> str:
    severities = [entry.severity for entry in entries]
    errors, warnings, acknowledged = map(severities.count, (ERROR, WARNING, ACKNOWLEDGED))
    tally = f"{_counted(errors, ERROR)}, {_counted(warnings, WARNING)}"
    tally += f", {acknowledged} acknowledged." if acknowledged else "."
    if errors:
        tally += " Tables that depend on one with an error are checked once it is fixed."
    return tally


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"

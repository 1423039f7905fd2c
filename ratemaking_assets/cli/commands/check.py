"""`ratemaking check`."""

import sys
from dataclasses import replace
from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option
from ratemaking_assets.problems import InputError, Problem, described

COLUMNS = (
    "review",
    "severity",
    "table",
    "file",
    "sheet",
    "rows",
    "keys",
    "column",
    "cause",
    "mend",
)


@click.command("check")
@click.argument("folder", type=FOLDER, required=False)
@format_option
def command(folder: Path | None, output_format: str) -> None:
    """List every problem in a review's inputs, storing nothing.

    An error names the file, row, column and value, and how to fix it. A warning points to what
    deserves a second look, or is not read. The exit status is 1 if there is an error.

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
        for severity, problems in (("error", found.errors), ("warning", found.warnings)):
            for problem in map(_from_here, problems):
                rows.append((name, severity, *_cells(problem)))
                if output_format == "table":
                    click.echo(f"{severity.title()}: {problem}")
        failed |= bool(found.errors)
        tally = f"{_counted(found.errors, 'error')}, {_counted(found.warnings, 'warning')}"
        later = " What rests on a table with an error is checked once it is fixed."
        click.echo(f"{name}: {tally}.{later if found.errors else ''}", err=output_format != "table")
    if output_format != "table":
        schema = dict.fromkeys(COLUMNS, pl.String)
        print_table(pl.DataFrame(rows, schema, orient="row"), output_format)
    if failed:
        sys.exit(1)


def _from_here(problem: Problem) -> Problem:
    if problem.file and problem.file.is_relative_to(Path.cwd()):
        return replace(problem, file=problem.file.relative_to(Path.cwd()))
    return problem


def _cells(problem: Problem) -> list[str | None]:
    rows, keys = " ".join(map(str, problem.rows)), described(problem.where)
    place = problem.table, problem.file, problem.sheet, rows, keys, problem.column
    return [str(cell) if cell else None for cell in (*place, problem.cause, problem.mend)]


def _counted(problems: list[Problem], noun: str) -> str:
    return f"{len(problems) or 'no'} {noun}{'' if len(problems) == 1 else 's'}"

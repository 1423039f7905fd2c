"""What `ratemaking run` chooses and prints."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import click
import polars as pl
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from ratemaking_assets.alerts.notices import Alert, alert_log, send_alert
from ratemaking_assets.cli.output import print_table
from ratemaking_assets.folders.folder import ReviewFolder, find_reviews, quarter_end_named
from ratemaking_assets.folders.names import spelled
from ratemaking_assets.folders.states import state_code
from ratemaking_assets.folders.survey import Survey, reviews_root
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.batch import run_reviews
from ratemaking_assets.orchestration.outcome import Outcome
from ratemaking_assets.orchestration.workers import cores
from ratemaking_assets.problems import InputError, Problem, listed, suggestion
from ratemaking_assets.schemas.common.exhibits import Summary
from ratemaking_assets.store import Store, StoreError
from ratemaking_assets.store.portfolio import ReviewKeys, missing_folder

PROBLEMS_SHOWN = 10  # of one review


class Changes(Summary, ReviewKeys):
    """The summaries of many reviews."""


def chosen(root: Path, states: Sequence[str], lines: Sequence[str], dates: Sequence[str]) -> Survey:
    """The reviews that pass the filters. A filter value that matches no review is refused."""
    survey = Survey.of(root, get_line)
    wanted = filters(states, lines, dates, [folder.line for folder in survey.folders])
    if not survey.folders:
        find_reviews(root)  # says what is wrong, and how a review is laid out
    if not wanted:
        _warn([*survey.warnings, *_missing_folders(root, survey)])
        return survey
    # A misplaced folder has no line or date to filter on.
    _warn([*survey.misplaced.values(), *survey.warnings])
    folders = [
        folder
        for folder in survey.folders
        if all(values & _values(folder, key) for key, values in wanted.items())
    ]
    for key, values in wanted.items():
        if missing := values.difference(*(_values(folder, key) for folder in folders)):
            there = sorted({str(getattr(folder, key)) for folder in survey.folders})
            cause = f"no review of {listed(sorted(missing))} in it passes the filters"
            fix = f"It has reviews of {listed(there, most=60)}."
            raise InputError(Problem(cause, fix, file=root))
    return Survey(folders, survey.duplicates, {})


def filters(
    states: Sequence[str], lines: Sequence[str], dates: Sequence[str], own_lines: Iterable[str]
) -> dict[str, set[Any]]:
    """The values of each filter that is given."""
    known = sorted({*line_names(), *own_lines})
    wanted: dict[str, set[Any]] = {
        "state": set(map(state_code, states)),
        "line": {_line(name, known) for name in lines},
        "review_date": set(map(_review_date, dates)),
    }
    return {key: values for key, values in wanted.items() if values}


def _values(folder: ReviewFolder, key: str) -> set[Any]:
    return {folder.line, folder.kind} if key == "line" else {getattr(folder, key)}


def _missing_folders(root: Path, survey: Survey) -> Iterator[Problem]:
    """Stored reviews that were run from under this root, and whose folders are gone."""
    with suppress(StoreError):  # a run will meet it again, and report it
        store = Store()
        for version in store.reviews_besides(survey.folders):
            was_in = Path(version.folder) if version.folder else reviews_root()
            if was_in.resolve().is_relative_to(root.resolve()) and not version.last_folder():
                yield missing_folder(store, version, root)


def _warn(problems: Sequence[Problem]) -> None:
    for problem in problems:
        click.echo(f"Warning: {problem}", err=True)


def _line(name: str, known: Sequence[str]) -> str:
    if line := spelled(name, known):
        return line
    message = f"there is no line named {name}. {suggestion(name, known)}"
    raise click.BadParameter(message, param_hint="--line")


def _review_date(name: str) -> date:
    if review_date := quarter_end_named(name):
        return review_date
    message = f"{name} is not the last day of a quarter, as 2014-09-30 is."
    raise click.BadParameter(message, param_hint="--review-date")


def run_with_progress(survey: Survey, force: bool, workers: int | None) -> list[Outcome]:
    """Alerts go out on threads, so that a dead receiver delays no review."""
    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    total, outcomes = len(survey.folders), []
    with ThreadPoolExecutor() as senders, bar:
        task = bar.add_task("Running", total=total)
        sent = [
            senders.submit(send_alert, Alert(*_names(path), [problem]))
            for path, problem in survey.misplaced.items()
        ]
        for outcome in _outcomes(survey, force, workers or cores()):
            outcomes.append(outcome)
            if outcome.problems and not outcome.is_draft:
                sent.append(senders.submit(send_alert, outcome.alert))
            count = f"{len(outcomes):>{len(str(total))}}/{total}"
            console.print(f"[{count}] {outcome.folder}: {_status(outcome)}")
            bar.advance(task)
    for warning in dict.fromkeys(warning for alert in sent for warning in alert.result()):
        click.echo(f"Warning: {warning}", err=True)
    return sorted(outcomes, key=lambda outcome: outcome.folder)


def _outcomes(survey: Survey, force: bool, workers: int) -> Iterator[Outcome]:
    duplicates = survey.duplicates
    yield from (
        Outcome(folder, [duplicates[folder]]) for folder in survey.folders if folder in duplicates
    )
    folders = [folder for folder in survey.folders if folder not in duplicates]
    yield from run_reviews(folders, force=force, workers=workers)


def _names(path: Path) -> tuple[str, str, str]:
    """The names in the places of a review's line, state and date."""
    path = path.absolute()
    return path.parent.parent.name, path.name, path.parent.name


def _status(outcome: Outcome) -> str:
    if outcome.problems:
        return "FAILED, as its draft is not filled in" if outcome.is_draft else "FAILED"
    if outcome.is_unchanged:
        return "unchanged"
    names = ", ".join(name.replace("_", " ") for name in outcome.warnings)
    return f"stored, with warnings: {names}" if names else "stored"


def print_changes(outcomes: Sequence[Outcome], output_format: str) -> None:
    """Read from the store. A review that failed shows no figures, not even its earlier ones."""
    store = Store()
    current = [store.current(outcome.folder) for outcome in outcomes if not outcome.problems]
    versions = [version for version in current if version]
    summaries = [
        summary.with_columns(
            line=pl.lit(version.line),
            state=pl.lit(version.state),
            review_date=pl.lit(version.review_date),
        )
        for version, summary in zip(versions, store.tables(versions, SUMMARY), strict=True)
    ]
    changes = pl.concat([Changes.no_rows(), *summaries], how="diagonal_relaxed")
    if output_format == "table" and summaries:
        click.echo(err=True)
    if output_format != "table" or summaries:
        print_table(changes.select(Changes.names()), output_format, Changes)


def print_ending(outcomes: Sequence[Outcome], survey: Survey) -> None:
    failed = {str(outcome.folder): outcome.problems for outcome in outcomes if outcome.problems}
    failed |= {str(path): [problem] for path, problem in survey.misplaced.items()}
    lines = [""]
    for name, problems in failed.items():
        lines += [f"Error: {name} failed.", *(f"  {one}" for one in problems[:PROBLEMS_SHOWN])]
        if problems[PROBLEMS_SHOWN:]:
            lines.append("  There are more: `ratemaking check` lists them all.")
    unchanged = sum(outcome.is_unchanged for outcome in outcomes)
    stored = sum(not outcome.problems for outcome in outcomes) - unchanged
    lines.append(f"{stored} stored, {unchanged} unchanged, {len(failed)} failed.")
    if failed:
        lines.append(f"Failed: {listed(failed, most=len(failed))}. See {alert_log()}")
    else:
        lines.append(f"Results are in {Store().location}: see `ratemaking ui` or `ratemaking sql`.")
    click.echo("\n".join(lines), err=True)

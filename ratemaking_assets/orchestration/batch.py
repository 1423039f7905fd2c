"""Runs many reviews across the cores. Only a process that has one to run imports Dagster."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.orchestration.outcome import Outcome
from ratemaking_assets.orchestration.workers import Death, across_workers
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.store import Snapshot, Store

if TYPE_CHECKING:
    from dagster import DagsterInstance


def run_reviews(folders: Sequence[ReviewFolder], *, force: bool, workers: int) -> Iterator[Outcome]:
    """An outcome for each review, as they finish. No failure stops the others."""
    store, pending = Store(), []
    for folder in folders:
        if not force and _is_unchanged(folder, store):
            yield Outcome(folder, is_unchanged=True)
        else:
            pending.append(folder)
    if len(pending) == 1:
        yield Worker(pending)(pending[0])
        return
    for folder, result in across_workers(Worker(pending), pending, workers):
        if isinstance(result, Death):
            cause = f"its process died with exit status {result.exit_code}"
            result = Outcome(folder, [Problem(cause, "If memory ran out, lower --workers.")])
        yield result


class Worker:
    """Runs reviews of a batch, one after another, on one instance."""

    def __init__(self, batch: Sequence[ReviewFolder]) -> None:
        self.batch = batch

    @cached_property
    def instance(self) -> "DagsterInstance":
        from ratemaking_assets.orchestration.instance import open_instance

        return open_instance(self.batch)

    def __call__(self, folder: ReviewFolder) -> Outcome:
        from ratemaking_assets.orchestration.instance import damaged_databases
        from ratemaking_assets.orchestration.runner import run_review

        try:
            outcome = run_review(folder, self.instance)
        except InputError as error:
            return Outcome(folder, error.problems)
        except Exception as error:  # a full disk under the event log, for example
            cause = str(error).strip().partition("\n")[0]
            problem = Problem(f"Dagster stopped with {type(error).__name__}: {cause}")
            outcome = Outcome(folder, [problem])
        if any("DatabaseError" in problem.cause for problem in outcome.problems):
            return replace(outcome, problems=damaged_databases() or outcome.problems)
        return outcome


def _is_unchanged(folder: ReviewFolder, store: Store) -> bool:
    with suppress(InputError, OSError):  # the run will meet it again, and report it
        version = store.unchanged(Snapshot.of(folder))
        return bool(version and version.attachments)
    return False

"""The one step of a review's run: compute it, commit it to the store, and record it in Dagster."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import dagster as dg

from ratemaking_assets.checks import ReviewWarning, review_warnings
from ratemaking_assets.folders.drafts import is_new_draft
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.survey import Survey
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.checks import folder_results
from ratemaking_assets.orchestration.partitions import partition_key
from ratemaking_assets.orchestration.recording import NO_REVIEW, REPORT, Event, Partition, Recorder
from ratemaking_assets.orchestration.resources import stored_at
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.store import Snapshot, Store, Version
from ratemaking_assets.store.portfolio import missing_folder

# On a run that stored a whole review or rejected its data: another run would end the same way.
FINGERPRINT_TAG = "ratemaking/fingerprint"
NEW_DRAFT = f"{NO_REVIEW} yet, as its draft has not been filled in"


class ReviewStep:
    def __init__(
        self, context: dg.AssetExecutionContext, line: Line, recorder: Recorder, store: Store
    ) -> None:
        self.context, self.line, self.recorder, self.store = context, line, recorder, store

    def run(self, root: Path) -> Iterator[Event]:
        folder = self._folder(root)
        if folder is None:
            yield from self._record(Partition(self.line, self.store, None))
            return
        review, snapshot = Review(self.line, folder), Snapshot.of(folder)
        wants_report = dg.AssetKey([self.line.name, REPORT]) in self.context.selected_asset_keys
        version = None if self._is_whole else self.store.unchanged(snapshot)
        if version and (version.attachments or not wants_report):
            yield from self._record(Partition(self.line, self.store, version, review))
        elif problems := review.problems():
            yield from self._reject(review, snapshot, problems)
        elif self.context.selected_asset_keys:
            yield from self._commit(review, snapshot, wants_report)
        else:
            yield from self.recorder.selected_checks(folder_results(review))

    @property
    def _is_whole(self) -> bool:
        return len(self.context.selected_asset_keys) == len(self.recorder.specs)

    def _folder(self, root: Path) -> ReviewFolder | None:
        """None for a cell of the grid that has no review."""
        if not root.is_dir():
            raise InputError(Problem("there is no such folder of reviews", file=root))
        survey, key = Survey.of(root, get_line), self.context.partition_key
        for folder in survey.folders:
            if (folder.kind, partition_key(folder)) == (self.line.name, key):
                if folder in survey.duplicates:
                    raise InputError(survey.duplicates[folder])
                return folder
        if version := self._stored():
            raise InputError(missing_folder(self.store, version, root))
        return None

    def _stored(self) -> Version | None:
        return stored_at(self.store, self.line.name, self.context.partition_key)

    def _reject(
        self, review: Review, snapshot: Snapshot, problems: Sequence[Problem]
    ) -> Iterator[Event]:
        if is_new_draft(review.folder.path) and not self._stored():
            yield from self._record(Partition(self.line, self.store, None, absence=NEW_DRAFT))
            return
        yield from self.recorder.selected_checks(folder_results(review))
        self._tag(snapshot)
        raise InputError(*problems)

    def _commit(self, review: Review, snapshot: Snapshot, wants_report: bool) -> Iterator[Event]:
        """The tables are stored even if the package fails. The run then fails after that."""
        package, failure = {}, None
        warnings = review_warnings(review)
        try:
            package = _package(review, warnings) if wants_report else {}
        except Exception as error:
            failure = error
        version = self.store.commit(snapshot, review, package, self.context.run.run_id, warnings)
        yield from self._record(Partition(self.line, self.store, version, review))
        if self._is_whole:
            self._tag(snapshot)
        if failure:
            reason = f"{type(failure).__name__}: {failure}".strip().partition("\n")[0]
            cause = f"the tables are stored, but the filing package was not built ({reason})"
            raise InputError(Problem(cause, "Try `ratemaking report`, then run it again."))

    def _record(self, partition: Partition) -> Iterator[Event]:
        yield from self.recorder.record(partition)
        # Another run may have committed and recorded a newer version meanwhile.
        while (latest := self._stored()) and latest != partition.version:
            partition = Partition(self.line, self.store, latest)
            yield from self.recorder.record(partition, is_repeat=True)

    def _tag(self, snapshot: Snapshot) -> None:
        tags = {FINGERPRINT_TAG: snapshot.fingerprint}
        self.context.instance.add_run_tags(self.context.run.run_id, tags)


def _package(review: Review, warnings: Sequence[ReviewWarning]) -> dict[str, bytes]:
    # Imported here so that loading the definitions does not import the typesetter.
    from ratemaking_assets.filing.package import package_files

    return package_files(review, warnings=warnings)

"""The `portfolio` asset, and the sensor that keeps it up to date."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import dagster as dg

from ratemaking_assets import __version__
from ratemaking_assets.folders.stamps import stamps
from ratemaking_assets.folders.survey import Survey
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.metadata.markdown import (
    MESSAGE_LENGTH,
    Metadata,
    escaped,
    preview,
)
from ratemaking_assets.orchestration.recording import STORED_REVIEW, last_recorded, provenance
from ratemaking_assets.orchestration.resources import ReviewsResource, StoreResource, opened
from ratemaking_assets.store import Store, Version
from ratemaking_assets.store.portfolio import Portfolio, Status, portfolio

PORTFOLIO = dg.AssetKey("portfolio")
ROWS_SHOWN, WARNINGS_SHOWN = 500, 200
REFRESH_SECONDS = 15


def portfolio_asset(kinds: Sequence[str]) -> dg.AssetsDefinition:
    sources = [dg.AssetKey([kind, STORED_REVIEW]) for kind in kinds]

    @dg.asset(key=PORTFOLIO, deps=sources, group_name="portfolio", code_version=__version__)
    def asset(
        ratemaking_reviews: ReviewsResource, ratemaking_store: StoreResource
    ) -> dg.MaterializeResult[None]:
        """Indicated and filed change by line, state and quarter, beside the prior review's.

        It also lists each review's warnings, and whether its folder has changed since its last run.
        """
        version, metadata = _shown(ratemaking_store.open(), ratemaking_reviews.root())
        return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(version))

    return asset


def portfolio_sensor(
    spec: dg.AssetSpec, reviews: ReviewsResource, store: StoreResource
) -> dg.SensorDefinition:
    @dg.sensor(
        minimum_interval_seconds=REFRESH_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING
    )
    def portfolio_refresh(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Updates `portfolio` when a review is stored or a folder changes. It launches no run."""
        (root, results), instance = opened(reviews, store), context.instance
        survey = Survey.of(root, get_line)
        records = {dep.asset_key: last_recorded(instance, dep.asset_key) for dep in spec.deps}
        events = [record.storage_id for record in records.values() if record]
        state = _digest([*stamps(survey.folders).values(), *survey.problems, *events])
        if state == context.cursor:
            return dg.SensorResult(skip_reason="No review or folder has changed.")
        version, metadata = _shown(results, root)
        tags = provenance(spec, version, records.get)
        event = dg.AssetMaterialization(PORTFOLIO, metadata=metadata, tags=tags)
        return dg.SensorResult(asset_events=[event], cursor=state)

    return portfolio_refresh


def portfolio_version(versions: Iterable[Version]) -> str:
    return _digest(version.fingerprint for version in versions)


def _shown(store: Store, root: Path) -> tuple[str, Metadata]:
    survey, versions = Survey.of(root, get_line), store.reviews()
    frame = portfolio(store, versions, survey.folders)
    warnings = [
        f"{row['state']} {row['line']} {row['review_date']}: {text}"
        for row in frame.reverse().iter_rows(named=True)
        for text in (row["warnings"] or "").splitlines()
    ]
    latest_first = frame.sort("review_date", descending=True, maintain_order=True)
    metadata = {
        "reviews": preview(latest_first.drop("warnings"), Portfolio, ROWS_SHOWN),
        "dagster/row_count": len(frame),
        "reviews_not_up_to_date": int((frame["status"] != Status.CURRENT.value).sum()),
        "warnings": _bullets(warnings),
    }
    if survey.problems:
        metadata["folders_to_look_at"] = _bullets(list(map(str, survey.problems)))
    return portfolio_version(versions), metadata


def _bullets(texts: Sequence[str]) -> dg.MarkdownMetadataValue:
    lines = [f"- {escaped(text, MESSAGE_LENGTH)}" for text in texts[:WARNINGS_SHOWN]]
    if rest := len(texts) - len(lines):
        lines.append(f"- And {rest:,} more: see `ratemaking portfolio`.")
    return dg.MetadataValue.md("\n".join(lines) or "None.")


def _digest(parts: Iterable[object]) -> str:
    return hashlib.sha256(ascii(list(map(str, parts))).encode()).hexdigest()[:16]

"""Triangles can be read and developed before the rest of `review.toml` is written."""

from functools import cache
from typing import Any, cast

from pydantic import create_model

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError
from ratemaking_assets.readers.triangles import TriangleLayout
from ratemaking_assets.settings.file import read_settings
from ratemaking_assets.settings.model import Section, Settings

USED = ("review_date", "kind", "format_version", "rounding", "development", "triangles")


class UnreadSettingError(Exception):
    """A step asked `development_settings` for a setting outside them."""


class _DevelopmentOnly(Section):
    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name) if name.startswith("_") else UnreadSettingError(name)


def development_settings(folder: ReviewFolder, model: type[Settings]) -> Settings:
    """Only the settings that loss development uses. Any other raises `UnreadSettingError`."""
    skipped = [name for name in model.model_fields if name not in USED]
    return cast(Settings, read_settings(folder, _narrowed(model), skipped=skipped))


def triangle_layout(folder: ReviewFolder, model: type[Settings], table: str) -> TriangleLayout:
    try:
        settings = read_settings(folder, model)
    except InputError:
        settings = development_settings(folder, model)
    return TriangleLayout(
        settings.review_date,
        settings.development.evaluation_date,
        settings.triangles.is_incremental(table),
        bool(settings.triangles.thousands),
    )


@cache
def _narrowed(model: type[Settings]) -> type[Section]:
    fields: dict[str, Any] = {
        name: (field.annotation, field)
        for name, field in model.model_fields.items()
        if name in USED
    }
    return create_model("DevelopmentOnly", __base__=_DevelopmentOnly, **fields)

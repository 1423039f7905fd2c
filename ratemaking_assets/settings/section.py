"""The base of every section of `review.toml`."""

from collections.abc import Iterator
from typing import get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict

from ratemaking_assets.folders.names import snake_case


def _as_name(value: object) -> object:
    return snake_case(value) if isinstance(value, str) else value


ANY_SPELLING = BeforeValidator(_as_name)


class Section(BaseModel):
    """A section of `review.toml`."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        defer_build=True,
    )

    @classmethod
    def sections(cls) -> dict[str, type["Section"]]:
        """The sections within this one, optional ones too."""
        return {
            name: option
            for name, field in cls.model_fields.items()
            for option in (field.annotation, *get_args(field.annotation))
            if isinstance(option, type) and issubclass(option, Section)
        }

    @classmethod
    def described(cls, prefix: str = "") -> Iterator[tuple[str, str | None]]:
        """The dotted name and the description of every setting and section below this one."""
        for name, field in cls.model_fields.items():
            yield f"{prefix}{name}", field.description
        for name, section in cls.sections().items():
            yield from section.described(f"{prefix}{name}.")

    def walk(self, prefix: str = "") -> Iterator[tuple[str, object]]:
        """Every setting in and below this section, by its dotted name."""
        for name, value in self:
            if isinstance(value, Section):
                yield from value.walk(f"{prefix}{name}.")
            else:
                yield f"{prefix}{name}", value

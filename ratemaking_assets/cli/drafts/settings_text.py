"""Writes `review.toml` from a line's settings model, with each setting's description."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import tomlkit
from pydantic import RootModel

from ratemaking_assets.settings.model import Section

Values = Mapping[str, Any]  # by dotted name
WIDTH = 98


def stated_values(section: Section, prefix: str = "") -> dict[str, Any]:
    """The settings that a review sets explicitly, by dotted name."""
    values: dict[str, Any] = {}
    for name, value in section:
        if isinstance(value, Section):
            values |= stated_values(value, f"{prefix}{name}.")
        elif name in section.model_fields_set and name != "review_date" and value is not None:
            values[f"{prefix}{name}"] = _unwrapped(value)
    return values


def settings_text(model: type[Section], title: str, values: Values, examples: Values) -> str:
    """A setting without a value is commented out, and shows its default or an example."""
    head = [
        f"# {title}",
        "# To give a setting a value, remove the # before its name. Where a setting may differ by",
        "# segment, give one value for all, or a table: { one_segment = 1, another = 2 }.",
    ]
    return "\n".join([*head, *_section(model, "", values, examples, is_on=True)]) + "\n"


def _section(
    model: type[Section], prefix: str, values: Values, examples: Values, *, is_on: bool
) -> Iterator[str]:
    sections = model.sections()
    for name, field in model.model_fields.items():
        if name in sections or name == "review_date":
            continue
        dotted, note = f"{prefix}{name}", field.description or ""
        if dotted in values:
            line = _assignment(name, values[dotted])
        else:
            default = None if field.is_required() else _unwrapped(field.get_default())
            has_default = default not in (None, {}, [])
            shown = default if has_default else examples.get(dotted, (field.examples or [None])[0])
            need = "Required" if field.is_required() else "Optional"
            basis = "; this is the default" if has_default else "; the value is an example"
            note += f" {need}{'' if shown is None else basis}."
            line = f"# {name} =" if shown is None else f"# {_assignment(name, shown)}"
        yield ""
        yield from textwrap.wrap(note, WIDTH, initial_indent="## ", subsequent_indent="## ")
        yield line
    for name, section in sections.items():
        dotted, field = f"{prefix}{name}", model.model_fields[name]
        is_used = any(setting.startswith(f"{dotted}.") for setting in values)
        is_needed = field.is_required() or field.get_default() is not None
        inner_on = is_on and (is_used or is_needed)
        yield ""
        if not is_needed:
            yield f"## {field.description or 'Leave this section out where it does not apply.'}"
        yield f"[{dotted}]" if inner_on else f"# [{dotted}]"
        yield from _section(section, f"{dotted}.", values, examples, is_on=inner_on)


def _assignment(name: str, value: object) -> str:
    return f"{name} = {_literal(value)}"


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(str(k)).as_string()} = {_literal(v)}" for k, v in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    is_whole = isinstance(value, float) and value.is_integer()
    return str(tomlkit.item(int(value) if is_whole else value).as_string())


def _unwrapped(value: Any) -> Any:
    return value.root if isinstance(value, RootModel) else value

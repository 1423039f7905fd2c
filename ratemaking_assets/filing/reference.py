"""Writes each line's reference page from its declarations: `python -m <this module> FOLDER`."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ratemaking_assets.checks import warning_checks
from ratemaking_assets.formulas.footnotes import as_text, footnotes
from ratemaking_assets.graph import Exhibit, Input, Line, Review
from ratemaking_assets.graph.declarations import RECORDS
from ratemaking_assets.lines import get_line, line_names, open_review
from ratemaking_assets.schemas.fields import LARGEST, Column, label_of
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.model import BySegment, Section


def reference_page(line: Line) -> str:
    return "\n\n".join(_blocks(line)) + "\n"


def _blocks(line: Line) -> Iterator[str]:
    yield f"# {line.title}: reference"
    yield (
        "Generated from the declarations and schemas by `make docs`. Keys are in bold. "
        "Formulas are those of the line's example.\n\n"
        "[Settings](#settings) · [Selections](#selections) · [Inputs](#inputs) · "
        "[Exhibits](#exhibits) · [Rules](#rules) · [Warnings](#warnings)"
    )
    yield "## Settings"
    yield _table(["Setting", "Default", "Meaning"], _settings(line.settings))
    yield "## Selections"
    yield _table(["Name", "Segment", "Key", "Range", "Step", "Meaning"], _selections(line))
    yield "## Inputs"
    for node in line.inputs.values():
        yield from _input(node, line)
    yield "## Exhibits"
    if line.book:
        yield f"**Records.** {line.book.description}"
        yield from filter(None, [line.book.formula])
    example = open_review(line.example) if line.example else None
    for exhibit in line.exhibits.values():
        yield from _exhibit(exhibit, example)
    yield "## Rules"
    yield "A review that breaks one of these is refused."
    rules = ((_names(rule.reads), rule.description) for rule in line.rules)
    yield _table(["Tables", "Rule"], rules)
    yield "## Warnings"
    warnings = (
        (f"`{each.name}`", f"`{each.table}`", each.description) for each in warning_checks(line)
    )
    yield _table(["Check", "On", "Warns when"], warnings)


def _settings(section: type[Section], prefix: str = "") -> Iterator[tuple[str, str, str]]:
    for name, field in section.model_fields.items():
        if inner := section.sections().get(name):
            if not field.is_required():
                yield f"`[{prefix}{name}]`", "", "This section may be left out."
            yield from _settings(inner, f"{prefix}{name}.")
        elif prefix or name != "review_date":
            default = field.get_default(call_default_factory=True)
            value = default.root if isinstance(default, BySegment) else default
            shown = "" if value in (None, {}, []) else f"`{value}`"
            by_segment = "BySegment" in str(field.annotation)
            meaning = f"{field.description}{' May differ by segment.' if by_segment else ''}"
            yield f"`{prefix}{name}`", "required" if field.is_required() else shown, meaning


def _selections(line: Line) -> Iterator[tuple[str, ...]]:
    for each, exhibit in line.selections.values():
        yield (
            f"`{each.name}`",
            each.segment or "",
            "|".join(each.key),
            f"{each.low:,.10g} to {each.high:,.10g}",
            f"{each.step:g}",
            f"{each.description} Shown in [`{exhibit.name}`](#{exhibit.name}).",
        )


def _input(node: Input, line: Line) -> Iterator[str]:
    yield f"### {node.name}"
    notes = [node.description, "Optional." * node.optional, "Usually multistate." * node.multistate]
    yield " ".join(filter(None, notes))
    if derivation := line.derivations.get(node.name):
        yield f"From records, unless supplied: {derivation.description}"
        yield from filter(None, [derivation.formula])
    yield _columns(node.schema)


def _exhibit(exhibit: Exhibit, example: Review | None) -> Iterator[str]:
    yield f"### {exhibit.name}"
    yield f"**{exhibit.title}.** {exhibit.description}"
    yield from filter(None, [_formulas(exhibit, example), exhibit.formula])
    module = exhibit.function.__module__.removeprefix("ratemaking_assets.").replace(".", "/")
    facts = [
        f"Stage: {label_of(exhibit.stage)}.",
        "Empty without records." * (exhibit.stage == RECORDS),
        f"Printed as {exhibit.printed_as}." * bool(exhibit.printed_as),
        f"Reads {_names(exhibit.reads)}.",
        f"Code: [{module}.py](../../ratemaking_assets/{module}.py).",
    ]
    yield " ".join(filter(None, facts))
    yield _columns(exhibit.schema)


def _formulas(exhibit: Exhibit, example: Review | None) -> str:
    """Those of the columns that have one."""
    notes = footnotes(example.rows(exhibit.name), in_full=True) if example else {}
    if not any(case.is_live for cases in notes.values() for case in cases):
        return ""
    return "\n".join(f"- `{column}` = {as_text(cases)}" for column, cases in notes.items())


def _columns(schema: type[Table]) -> str:
    rows = (
        (f"**`{each.name}`**" if each.key else f"`{each.name}`", _values(each), each.description)
        for each in schema.columns()
    )
    return _table(["Column", "Values", "Meaning"], rows)


def _values(column: Column) -> str:
    parts = [", ".join(column.choices) or str(column.kind)]
    if column.is_number and (column.positive or column.low > -LARGEST):
        parts.append("> 0" if column.positive else f"≥ {column.low:g}")
    if column.is_number and column.high < LARGEST:
        parts.append(f"≤ {column.high:g}")
    parts += [f"or `{total}`" for total in column.totals] + ["or blank"] * column.optional
    return ", ".join(parts)


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    cells = ([" ".join(cell.replace("|", r"\|").split()) for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name in line_names():
        (folder / f"{name}.md").write_text(reference_page(get_line(name)), encoding="utf-8")

"""What differs between the inputs of two reviews of a line."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ratemaking_assets.folders.fingerprints import fingerprints
from ratemaking_assets.graph import Driver, Input, Line, Records, Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.problems import InputError, Problem, described
from ratemaking_assets.schemas.table import Table

# By a setting's full name or its section; a line adds its own. All else is judgment.
SETTING_DRIVERS = {
    "review_date": Driver.EXPERIENCE,
    "experience": Driver.EXPERIENCE,
    "experience.year_weights": Driver.JUDGMENT,
    "records": Driver.EXPERIENCE,
    "development.evaluation_date": Driver.EXPERIENCE,  # the age of the experience
    "development": Driver.DEVELOPMENT,
    "effective_date": Driver.TREND,
    "prior_effective_date": Driver.TREND,
    "policy_months": Driver.TREND,
    "trend": Driver.TREND,
    "triangles": Driver.DEVELOPMENT,
    "excess": Driver.EXCESS,
    "expenses": Driver.LAE,
}
CELLS_SHOWN = 3


@dataclass(frozen=True)
class Difference:
    driver: Driver
    table: str
    name: str  # of the table, the setting or the selection
    detail: str


def setting_driver(line: Line, setting: str) -> Driver:
    """That of the setting, or else of the nearest section around it that has one."""
    drivers, parts = SETTING_DRIVERS | line.drivers, setting.split(".")
    names = (".".join(parts[:length]) for length in range(len(parts), 0, -1))
    return next((drivers[name] for name in names if name in drivers), Driver.JUDGMENT)


def selection_driver(line: Line, selection: str) -> Driver:
    return line.drivers.get(selection, Driver.JUDGMENT)


def differences(old: Review, new: Review) -> list[Difference]:
    """Each setting, selection and table that differs in value, however its file is laid out."""
    if (old.line, old.folder.line) != (new.line, new.folder.line):
        cause = f"the reviews are of different lines, {old.folder.line} and {new.folder.line}"
        raise InputError(Problem(cause, "Compare two reviews of one line."))
    found = [*_settings(old, new), *_selections(old, new)]
    for node in new.line.inputs.values():
        if node.name != SELECTIONS and (difference := _input(old, new, node)):
            found.append(difference)
    return sorted(found, key=lambda difference: list(Driver).index(difference.driver))


def _settings(old: Review, new: Review) -> Iterator[Difference]:
    for keys, was, now in _changed(old, new, SETTINGS, "value"):
        name = str(keys["setting"])
        yield Difference(setting_driver(new.line, name), SETTINGS, name, f"{was} to {now}")


def _selections(old: Review, new: Review) -> Iterator[Difference]:
    for keys, was, now in _changed(old, new, SELECTIONS, "value"):
        name = str(keys.pop("name"))
        detail = ": ".join(filter(None, [described(keys), f"{was} to {now}"]))
        yield Difference(selection_driver(new.line, name), SELECTIONS, name, detail)


def _input(old: Review, new: Review, node: Input) -> Difference | None:
    name, driver = node.name, node.driver
    derived = [review.step(name) is not None for review in (old, new)]
    if all(derived):
        return None  # it follows from inputs that are compared themselves
    if any(derived):
        origins = ["from records" if is_derived else "supplied" for is_derived in derived]
        driver, detail = Driver.EXPERIENCE, " to ".join(origins)
    elif isinstance(node, Records):
        driver = Driver.EXPERIENCE
        detail = "the files differ" if _digests(old, name) != _digests(new, name) else ""
    else:
        detail = _table_changes(old, new, name, node.schema)
    return Difference(driver, name, name, detail) if detail else None


def _digests(review: Review, table: str) -> list[str]:
    files = fingerprints(review.folder, [table])
    return sorted(file.sha256 for file in files if file.table == table)


def _table_changes(old: Review, new: Review, name: str, schema: type[Table]) -> str:
    keys, was, now = schema.key_names(), old.table(name), new.table(name)
    if was.equals(now):
        return ""
    counts = {
        "added": len(now.join(was, on=keys, how="anti", nulls_equal=True)),
        "removed": len(was.join(now, on=keys, how="anti", nulls_equal=True)),
    }
    parts = [f"{n:,} {'row' if n == 1 else 'rows'} {verb}" for verb, n in counts.items() if n]
    cells = [
        f"{column} of {described(row)}: {before} to {after}"
        for column in schema.names()
        if column not in keys
        for row, before, after in _changed(old, new, name, column, kept_rows_only=True)
    ]
    parts += cells if len(cells) <= CELLS_SHOWN else [f"{len(cells):,} values changed"]
    return "; ".join(parts)


def _changed(
    old: Review, new: Review, table: str, column: str, *, kept_rows_only: bool = False
) -> Iterator[tuple[dict[str, object], str, str]]:
    """The keys of each row whose value in the column differs, with the two values in words."""
    keys = new.line.nodes[table].schema.key_names()
    both = (
        old.table(table)
        .select(*keys, was=column)
        .join(
            new.table(table).select(*keys, now=column),
            on=keys,
            how="inner" if kept_rows_only else "full",
            coalesce=True,
            nulls_equal=True,
            maintain_order="left_right",
        )
    )
    for row in both.filter(pl.col("was").ne_missing(pl.col("now"))).iter_rows(named=True):
        was, now = (_in_words(row.pop(side)) for side in ("was", "now"))
        yield row, was, now


def _in_words(value: object) -> str:
    if value is None:
        return "none"
    return f"{value:,.15g}" if isinstance(value, float) else str(value)

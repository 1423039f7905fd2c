"""A line of insurance: its declarations, gathered into a graph."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from types import ModuleType

from ratemaking_assets.graph.declarations import (
    SELECTIONS,
    SETTINGS,
    Declaration,
    Derivation,
    Driver,
    Exhibit,
    Input,
    Node,
    Records,
    Rule,
    WarningCheck,
)
from ratemaking_assets.graph.judgment import judgment_declarations
from ratemaking_assets.graph.unread import tables_have_unread_columns
from ratemaking_assets.schemas.common.inputs import SelectionRows, SettingValues
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selection

ALWAYS = (
    Input(SETTINGS, SettingValues, Driver.JUDGMENT),
    Input(SELECTIONS, SelectionRows, Driver.JUDGMENT, optional=True),
)


class Line:
    """Everything declared in `modules`. A later declaration replaces an earlier of its name.

    `order` lists key values, such as segments, in the order that tables show them. `sql` and
    `example` are folders. `sample` and `roll_forward` are given as `module:name`, so that only the
    commands that use them import them.
    """

    def __init__(
        self,
        name: str,
        *,
        settings: type[Settings],
        modules: Sequence[ModuleType],
        order: Sequence[str] = (),
        sql: Path | None = None,
        example: Path | None = None,
        sample: str | None = None,
        roll_forward: str | None = None,
    ) -> None:
        self.name = name
        self.title = label_of(name)
        self.settings = settings
        self.order = tuple(order)
        self.sql, self.example = sql, example
        self.sample, self.roll_forward = sample, roll_forward
        found = [*ALWAYS, *_declarations(modules)]
        found += judgment_declarations(item for item in found if isinstance(item, Exhibit))
        self._declared = {item.name: item for item in found if isinstance(item, Input | Exhibit)}
        found.append(replace(tables_have_unread_columns, spans=tuple(self.inputs)))
        self.derivations = {item.table: item for item in found if isinstance(item, Derivation)}
        self.rules = list({item.name: item for item in found if isinstance(item, Rule)}.values())
        self.warnings = list({i.name: i for i in found if isinstance(i, WarningCheck)}.values())

    @cached_property
    def nodes(self) -> dict[str, Node]:
        """Every input and exhibit, each after all that it reads."""
        return {name: self._declared[name] for name in self.upstream(self._declared)}

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """What a folder may supply as tables or records: all inputs but the settings."""
        nodes = self._declared.items()
        return {name: node for name, node in nodes if isinstance(node, Input) and name != SETTINGS}

    @cached_property
    def records(self) -> list[str]:
        return [name for name, node in self.inputs.items() if isinstance(node, Records)]

    @cached_property
    def exhibits(self) -> dict[str, Exhibit]:
        """The exhibits in the order of their declaration, which is the order to read them in."""
        return {name: node for name, node in self._declared.items() if isinstance(node, Exhibit)}

    @cached_property
    def selections(self) -> dict[str, tuple[Selection, Exhibit]]:
        """What may be selected, with the exhibit that shows it."""
        return {
            selection.name: (selection, exhibit)
            for exhibit in self.exhibits.values()
            for selection in exhibit.selects
        }

    def reads(self, name: str) -> tuple[str, ...]:
        """A table's lineage. An input reads what it may be derived from."""
        node = self._declared[name]
        step = node if isinstance(node, Exhibit) else self.derivations.get(name)
        return step.reads if step else ()

    def upstream(self, names: Iterable[str]) -> list[str]:
        """These tables and all that they read, each after what it reads."""
        ordered: dict[str, None] = {}

        def visit(name: str, path: tuple[str, ...]) -> None:
            if name in path or name not in self._declared:
                fault = "goes in a circle" if name in path else "ends at an undeclared table"
                raise LookupError(f"{self.name}: {' reads '.join([*path, name])} {fault}")
            if name not in ordered:
                for source in self.reads(name):
                    visit(source, (*path, name))
                ordered[name] = None

        for name in names:
            visit(name, ())
        return list(ordered)


def _declarations(modules: Sequence[ModuleType]) -> Iterator[Declaration]:
    for module in modules:
        yield from (item for item in vars(module).values() if isinstance(item, Declaration))

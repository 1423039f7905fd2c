"""A line of insurance: its declarations, gathered into a graph."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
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
    RecordBook,
    Records,
    Rule,
    Span,
    Step,
    WarningCheck,
)
from ratemaking_assets.schemas.common.inputs import (
    Acknowledgements,
    ControlTotals,
    SelectionRows,
    SettingValues,
)
from ratemaking_assets.schemas.common.records import MAPPING, MappingRows
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selection

ALWAYS = (
    Input(SETTINGS, SettingValues, Driver.JUDGMENT),
    Input(SELECTIONS, SelectionRows, Driver.JUDGMENT, optional=True),
    Input("acknowledgements", Acknowledgements, Driver.JUDGMENT, optional=True),
    Input("control_totals", ControlTotals, optional=True),
    Input(MAPPING, MappingRows, optional=True, multistate=True),
)


class Line:
    """Everything declared in `modules`. Only a `replacement` may repeat an earlier name.

    `order` lists key values, such as segments, in the order that tables show them. `sql` and
    `example` are folders. `sample`, `roll_forward` and `presentation` are given as `module:name`,
    so that only the commands that use them import them. `drivers` says under which step of `diff`
    each of its own settings, sections or selections falls.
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
        presentation: str | None = None,
        drivers: Mapping[str, Driver] | None = None,
    ) -> None:
        self.name = name
        self.title = label_of(name)
        self.settings = settings
        self.order = tuple(order)
        self.sql, self.example = sql, example
        self.sample, self.roll_forward, self.presentation = sample, roll_forward, presentation
        self.drivers = dict(drivers or {})
        found = self._with_spans(self._resolved([*ALWAYS, *_declarations(modules)]))
        self._declared = {item.name: item for item in found if isinstance(item, Input | Exhibit)}
        self.book = next((item for item in found if isinstance(item, RecordBook)), None)
        self.derivations = {item.table: item for item in found if isinstance(item, Derivation)}
        self.rules = [item for item in found if isinstance(item, Rule)]
        self.warnings = [item for item in found if isinstance(item, WarningCheck)]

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
        if isinstance(node, Records):
            return (MAPPING, *(node.schema_of.reads if node.schema_of else ()))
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

    def _resolved(self, declarations: Iterable[Declaration]) -> list[Declaration]:
        """One declaration for each name, in the place of the first. An import is no repeat."""
        found: dict[tuple[type, str], Declaration] = {}
        for item in dict.fromkeys(declarations):
            kind = Input if isinstance(item, Input | Exhibit) else type(item)
            name = item.table if isinstance(item, Derivation) else item.name
            if item.replaces != ((kind, name) in found):
                fault = "replaces nothing" if item.replaces else "needs `replacement` to replace"
                raise LookupError(f"{self.name}: the last declaration of {name} {fault}")
            found[kind, name] = item
        return list(found.values())

    def _with_spans(self, found: list[Declaration]) -> list[Declaration]:
        spans: dict[str, list[str]] = {
            Span.INPUTS: [of.name for of in found if isinstance(of, Input) and of.name != SETTINGS],
            Span.SELECTING: [of.name for of in found if isinstance(of, Exhibit) and of.selects],
            Span.BOOK: [name for of in found if isinstance(of, RecordBook) for name in of.reads],
        }
        return [
            replace(item, spans=tuple(name for of in item.spans for name in spans.get(of, [of])))
            if isinstance(item, Step) and item.spans
            else item
            for item in found
        ]


def _declarations(modules: Sequence[ModuleType]) -> Iterator[Declaration]:
    for module in modules:
        yield from (item for item in vars(module).values() if isinstance(item, Declaration))

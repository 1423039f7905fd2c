"""A column's formula as it is printed under its exhibit."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from string import Formatter

from ratemaking_assets.formulas import nodes, phrases
from ratemaking_assets.formulas.cells import Cell
from ratemaking_assets.formulas.nodes import Formula
from ratemaking_assets.formulas.phrases import CLAUSE, POWER, SUM, Phrase, filled
from ratemaking_assets.formulas.rows import Rows
from ratemaking_assets.formulas.sheets import Definition, Sheet, View
from ratemaking_assets.formulas.unused import as_used
from ratemaking_assets.formulas.words import in_words, joined, plural
from ratemaking_assets.schemas.fields import TOTAL

UNLESS_SELECTED = "as selected, or else "
MOST_NAMED = 4  # values, in naming the rows that a formula is for


@dataclass(frozen=True)
class ColumnName:
    """`table` is none for a column of the same exhibit. `rows` is a qualifier, such as "total"."""

    table: str | None
    column: str
    rows: str = ""


@dataclass(frozen=True)
class SettingName:
    name: str


@dataclass(frozen=True)
class TableName:
    table: str


Name = ColumnName | SettingName | TableName
Piece = str | Name


@dataclass(frozen=True)
class Case:
    """The formula of some rows. `rows` names them, and is empty for all but the other cases'."""

    rows: str
    pieces: tuple[Piece, ...]
    is_live: bool  # a cell formula, and not an opaque value

    @property
    def is_copy(self) -> bool:
        """Whether the column only shows one of another table."""
        return len(self.pieces) == 1 and isinstance(self.pieces[0], ColumnName)


def footnotes(table: Rows, *, in_full: bool = False) -> dict[str, list[Case]]:
    """The note of each computed column, in the table's order. An input has none.

    Unless `in_full`, it leaves out the blank columns and the exceptions that no row uses.
    """
    home = table.view.sheet
    if (working := home.working) is None:
        return {}
    notes = {}
    for column in home.columns:
        definitions = [] if column in home.labels else _in_force(working, column)
        cases = [
            Case(
                _rows_named(working, definition, rows) if len(definitions) > 1 or rows else "",
                _Writer(home, definition, working, column, in_full)
                .phrase(definition.formula)
                .pieces,
                not isinstance(definition.formula, nodes.Opaque),
            )
            for definition, rows in definitions
        ]
        if len({case.pieces for case in cases}) == 1 and {of.rows for of in cases} != {TOTAL}:
            cases = [replace(cases[0], rows="")]
        if cases:
            notes[column] = sorted(cases, key=lambda case: bool(case.rows))
    return notes


def note_of(cell: Cell) -> Case | None:
    """The one case of its column's note that a cell has."""
    if (found := cell.definition()) is None:
        return None
    working, _, definition = found
    phrase = _Writer(cell.sheet, definition, working, cell.column).phrase(definition.formula)
    return Case("", phrase.pieces, not isinstance(definition.formula, nodes.Opaque))


def in_markdown(name: Name) -> str:
    match name:
        case ColumnName():
            text = f"`{name.table}.{name.column}`" if name.table else f"`{name.column}`"
            return f"{text} ({name.rows})" if name.rows else text
        case SettingName():
            return f"`{name.name}`"
        case TableName():
            return f"`{name.table}`"


def as_text(cases: Iterable[Case], show: Callable[[Name], str] = in_markdown) -> str:
    """A note in one line, to follow its column's name and an equals sign."""
    texts = []
    for case in cases:
        text = "".join(piece if isinstance(piece, str) else show(piece) for piece in case.pieces)
        texts.append(f"for {case.rows}: {text}" if case.rows else text)
    return "; ".join(texts)


def markdown(table: Rows, *, in_full: bool = False) -> str:
    """All of an exhibit's notes, as a list."""
    notes = footnotes(table, in_full=in_full).items()
    return "\n".join(f"- `{column}` = {as_text(cases)}" for column, cases in notes)


def _in_force(sheet: Sheet[Formula], column: str) -> list[tuple[Definition[Formula], set[int]]]:
    """The column's formulas, each with the rows that no later one has taken."""
    definitions = sheet.definitions.get(column, [])
    taken: set[int] = set()
    found = []
    for definition in reversed(definitions):
        if rows := set(definition.rows - taken):
            found.append((definition, rows))
        taken |= definition.rows
    return found[::-1] or [(definition, set()) for definition in definitions[-1:]]


def _rows_named(sheet: Sheet[Formula], definition: Definition[Formula], rows: set[int]) -> str:
    if definition.view and definition.view.words:
        return ", ".join(definition.view.words)
    others = {row for row in range(len(sheet)) if not sheet.totalled[row]} - definition.rows
    if not others:
        return ""
    for label in (*sheet.keys, *sorted(sheet.labels.difference(sheet.keys))):
        values = sheet.values(label)
        own = list(dict.fromkeys(values[row] for row in sorted(rows)))
        if len(own) <= MOST_NAMED and not any(values[row] in own for row in others):
            text = " or ".join(in_words(str(value)) for value in own)
            return text if isinstance(own[0], str) else f"{in_words(label)} {text}"
    return "the rows that it applies to"


@dataclass(frozen=True)
class _Writer:
    home: Sheet[Formula]
    definition: Definition[Formula]
    sheet: Sheet[Formula]  # whose rows read
    column: str  # whose note this is
    in_full: bool = False
    open: tuple[Definition[Formula], ...] = ()  # working columns that are being written out

    def phrase(self, formula: Formula) -> Phrase[Name]:
        if not self.in_full:
            formula = as_used(formula, self._read)
        match formula:
            case nodes.Constant():
                return phrases.constant(formula.value)
            case nodes.Reference():
                return self._reference(formula)
            case nodes.Call():
                return self._call(formula)
            case nodes.Aggregate():
                return self._aggregate(formula)
            case nodes.Setting():
                return Phrase((SettingName(formula.name),))
            case nodes.Selected(indicated=nodes.Constant(value=None)):
                return Phrase(("as selected",), CLAUSE)
            case nodes.Selected():
                return filled(UNLESS_SELECTED + "{}", CLAUSE, SUM, self.phrase(formula.indicated))
            case nodes.Worded():
                return self._worded(formula)
            case nodes.Opaque():
                return self._opaque(formula)
        raise TypeError(f"{formula!r} is not a node")

    def _read(self, reference: nodes.Reference) -> list[object]:
        values = (reference.view.sheet if reference.view else self.sheet).values(reference.column)
        found = self.definition.trace.get((id(reference), self.sheet), {}).values()
        return [
            value for rows in found for value in ([values[row] for row in rows] if rows else [None])
        ]

    def _call(self, call: nodes.Call) -> Phrase[Name]:
        match call:
            # The inner rounding of a change only clears noise.
            case nodes.Call(
                "round", (nodes.Call("-", (nodes.Call("round", (factor, _)), one)), places)
            ) if isinstance(one, nodes.Constant) and one.value == 1:
                call = nodes.Call("round", (factor - 1, places))
        parts = call.operands
        return phrases.applied(
            call.function,
            [self.phrase(part) for part in parts],
            lambda place: getattr(parts[place], "value", 0) is None,
        )

    def _reference(self, reference: nodes.Reference) -> Phrase[Name]:
        view, column = reference.view or View(self.sheet), reference.column
        sheet, rows = view.sheet, ", ".join(view.words)
        if self.definition.view and view.repeats(self.definition.view):
            rows = ""
        if sheet.name:
            return Phrase((ColumnName(sheet.name, column, rows),))
        if sheet is self.home.working and column in self.home.columns:
            return Phrase((ColumnName(None, column, rows),))
        found = self.definition.trace.get((id(reference), self.sheet), {})
        read = {row for rows_read in found.values() for row in rows_read}
        in_force = [pair for pair in _in_force(sheet, column) if pair[0] not in self.open]
        used = [pair for pair in in_force if pair[1] & read] or in_force[-1:]
        written = [
            _Writer(self.home, own, sheet, "", self.in_full, (*self.open, own)).phrase(own.formula)
            for own, _ in used
        ]
        written = list(dict.fromkeys(written)) or [Phrase((in_words(column),))]
        if len(written) > 1:
            return filled(" or ".join(["{}"] * len(written)), CLAUSE, SUM, *written)
        (only,) = written
        match only.pieces:
            case (ColumnName() as name,) if rows:
                return Phrase((replace(name, rows=", ".join(filter(None, [name.rows, rows]))),))
        return filled(f"{{}} ({rows})", POWER, POWER, only) if rows else only

    def _aggregate(self, node: nodes.Aggregate) -> Phrase[Name]:
        among = node.among
        inner = replace(self, sheet=among.sheet)
        operands = [_unqualified(inner.phrase(part), among.words) for part in node.operands]
        operands += [] if node.at is None else [self.phrase(node.at)]
        wording = phrases.AGGREGATES[node.function]
        groups = self.definition.trace.get((id(node), self.sheet), {}).values()
        is_one_row = not self.in_full and max(map(len, groups), default=0) == 1
        if is_one_row and node.function in ("sum", "product") and among.sheet is not self.sheet:
            read = [inner._read(of) for of in nodes.references(node.operands[0])]
            is_blank = any(values and set(values) == {None} for values in read)
            if not is_blank:
                return inner.phrase(node.operands[0])
        if operands[0].pieces == (ColumnName(None, self.column),) and " of {}" in wording:
            return self._over(
                node, filled(wording.replace(" of {}", ""), CLAUSE, SUM, *operands[1:])
            )
        return self._over(node, filled(wording, CLAUSE, phrases.PRODUCT, *operands))

    def _over(self, node: nodes.Aggregate, phrase: Phrase[Name]) -> Phrase[Name]:
        among = node.among
        groups = self.definition.trace.get((id(node), self.sheet), {}).values()
        against = [of.column for of in node.operands[1:] if isinstance(of, nodes.Reference)]
        varied = [
            plural(key)
            for key in among.sheet.keys
            if key not in against
            and any(len({among.sheet.values(key)[row] for row in rows}) > 1 for rows in groups)
        ]
        pieces, words = [*phrase.pieces], [*among.words]
        # "The latest 3 years" reads better than "the years (latest 3 years)".
        for position, keys in enumerate(varied):
            if words and words[-1].startswith("latest ") and words[-1].endswith(keys):
                varied[position] = words.pop()
        if varied and not node.function.endswith("_knot"):
            pieces.append(f" over the {joined(varied)}")
        if isinstance(among.take, Formula):
            pieces += [" (the latest, as many as ", *self.phrase(among.take).within(SUM), ")"]
        if words:
            pieces.append(f" ({', '.join(words)})")
        return Phrase(tuple(pieces), CLAUSE)

    def _worded(self, node: nodes.Worded) -> Phrase[Name]:
        parts = list(Formatter().parse(node.wording))
        operands = [self.phrase(node.operands[name]) for _, name, _, _ in parts if name]
        wording = "".join(text + ("{}" if name else "") for text, name, _, _ in parts)
        if wording.startswith("{}; "):  # the usual case, then an exception
            rest = filled(wording[2:], CLAUSE, CLAUSE, *operands[1:])
            return Phrase((*operands[0].pieces, *rest.pieces), CLAUSE)
        return operands[0] if wording == "{}" else filled(wording, CLAUSE, SUM, *operands)

    def _opaque(self, node: nodes.Opaque) -> Phrase[Name]:
        sources = [self.phrase(read) for read in node.reads]
        sources += [Phrase((TableName(table),)) for table in node.tables]
        # A table that is read as a whole is named once.
        tables = [_table_of(source) for source in sources]
        named: list[Phrase[Name]] = [
            Phrase((TableName(table),)) if table and tables.count(table) > 2 else source
            for source, table in zip(sources, tables, strict=True)
        ]
        named = list(dict.fromkeys(named))
        is_unseen = not self.in_full and node is not self.definition.formula
        if not named and is_unseen and isinstance(node.value, int | float):
            # No column shows it, so the note must.
            return Phrase((f"{node.description}, ", *phrases.constant(node.value).pieces), CLAUSE)
        if not named:
            return Phrase((node.description,))
        listed = filled(", ".join(["{}"] * len(named)), CLAUSE, SUM, *named)
        return Phrase((node.description, ", from ", *listed.pieces), CLAUSE)


def _table_of(phrase: Phrase[Name]) -> str | None:
    return phrase.pieces[0].table if isinstance(phrase.pieces[0], ColumnName) else None


def _unqualified(phrase: Phrase[Name], words: Collection[str]) -> Phrase[Name]:
    """An aggregate names its rows once, after its operands."""
    said = ", ".join(words)
    pieces = [
        replace(piece, rows=piece.rows.removesuffix(said).removesuffix(", "))
        if isinstance(piece, ColumnName)
        else piece.replace(f" ({said})", "")
        if isinstance(piece, str)
        else piece
        for piece in phrase.pieces
    ]
    return replace(phrase, pieces=tuple(pieces)) if said else phrase

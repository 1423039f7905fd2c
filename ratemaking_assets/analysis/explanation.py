"""How a figure came about: its row, then the related rows of all that it was computed from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_

import polars as pl

from ratemaking_assets.analysis.display import exported
from ratemaking_assets.graph import Exhibit, Records, Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS, Node, Step
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.model import BySegment
from ratemaking_assets.settings.selections import ADDRESS, address

# For each key column, the values that bear on the figure. Any value of another key may.
Focus = dict[str, set[object]]


@dataclass(frozen=True)
class Link:
    """A table on the way to the figure, cut down to the rows that bear on it."""

    node: Node
    step: Step[pl.DataFrame] | None  # none for a table that is read
    rows: pl.DataFrame
    depth: int


def explain(review: Review, name: str, keys: Sequence[str] = ()) -> list[Link]:
    """The table's rows with those keys, then each table upstream, nearest first."""
    schema = review.line.nodes[name].schema
    rows = keyed_rows(review.table(name), schema, keys, name)
    links = {name: Link(review.line.nodes[name], review.step(name), rows, 0)}
    focuses = {name: _focus(rows, schema, {}, review)}
    # Readers come before what they read, so that each table knows all that is asked of it.
    for table in reversed(review.line.upstream([name])[:-1]):
        readers = [link for link in links.values() if link.step and table in link.step.reads]
        if not readers:
            continue
        node, frame = review.line.nodes[table], review.table(table)
        asked = [focuses[reader.node.name] for reader in readers]
        rows = frame.filter(reduce(or_, (_related(frame, node.schema, of) for of in asked)))
        depth = 1 + min(reader.depth for reader in readers)
        links[table] = Link(node, review.step(table), rows, depth)
        focuses[table] = _focus(node.schema.details(rows), node.schema, _joined(asked), review)
    found = [_own_rows(link, list(links.values()), review) for link in links.values()]
    return sorted(
        (link for link in found if link.depth == 0 or _has_rows(link, review)),
        key=lambda link: (link.depth > 0, link.step is None, link.depth),
    )


def keyed_rows(
    frame: pl.DataFrame, schema: type[Table], keys: Sequence[str], table: str
) -> pl.DataFrame:
    """The rows that have each key: a value of the first key that can take it, or `column=value`."""
    unused = schema.key_names()
    for key in keys:
        column, _, value = key.rpartition("=")
        texts = exported(frame, schema)
        wanted = address(pl.lit(""), pl.lit(value))
        candidates = [name for name in unused if column in ("", name)]
        for name in candidates:
            matches = texts.select(address(pl.lit(""), pl.col(name).cast(pl.String)) == wanted)
            if matches.to_series().any():
                frame = frame.filter(matches.to_series())
                unused.remove(name)
                break
        else:
            known = {name: texts[name].drop_nulls() for name in candidates or unused}
            choices = "; ".join(
                f"{name} is one of {listed(values.unique(maintain_order=True), most=25)}"
                for name, values in known.items()
            )
            fix = f"Here {choices}." if choices else "Give fewer keys."
            raise InputError(Problem(f"no row has the key {key}", fix, table))
    return frame


def _has_rows(link: Link, review: Review) -> bool:
    if isinstance(link.node, Records):
        return review.records(link.node.name).rows > 0
    return not link.rows.is_empty()


def _related(frame: pl.DataFrame, schema: type[Table], focus: Focus) -> pl.Series:
    """Rows in focus, and their totals. A key with no row in focus comes from other rows."""
    marked, related = frame.with_columns(related=True), pl.col("related")
    keys = [column for column in schema.columns() if column.key]
    for position, column in enumerate(keys):
        key = pl.col(column.name).cast(pl.String)
        hit = related & key.is_in([str(value) for value in focus.get(column.name, ())])
        if marked.select(hit.any()).item():
            earlier = [each.name for each in keys[:position]]
            beside_a_hit = hit.any().over(earlier) if earlier else pl.lit(True)
            covers = related & (key.is_null() | key.is_in(list(column.totals)))
            marked = marked.with_columns(related=(hit | (covers & beside_a_hit)).fill_null(False))
    return marked["related"]


def _focus(rows: pl.DataFrame, schema: type[Table], asked: Focus, review: Review) -> Focus:
    """What these rows ask of the tables that they are computed from.

    Only names and codes narrow the search: a year or an age depends on the years and ages around
    it, through averages and fits.
    """
    focus = dict(asked)
    for column in schema.columns():
        values = set(rows[column.name].drop_nulls())
        if not (column.key and column.is_text and values):
            continue
        if values & set(column.totals):
            focus.pop(column.name, None)
        elif column.name in asked or len(values) == 1:
            focus[column.name] = values
    for setting, value in review.settings.walk():
        # `expenses.group`, for one, says which group of another table serves a segment.
        if isinstance(value, BySegment):
            named = [value.get(str(segment)) for segment in focus.get("segment", ())]
            if named and all(isinstance(name, str) for name in named):
                focus[setting.rpartition(".")[2]] = set(named)
    return focus


def _joined(focuses: Sequence[Focus]) -> Focus:
    shared = set.intersection(*map(set, focuses))
    return {key: set().union(*(focus[key] for focus in focuses)) for key in shared}


def _own_rows(link: Link, links: Sequence[Link], review: Review) -> Link:
    """Cuts the selections and settings down to those that the other links can have met."""
    if link.depth and link.node.name == SELECTIONS:
        met = pl.Series(list(_selectable(links)), dtype=pl.String).implode()
        is_met = pl.concat_str("name", ADDRESS, separator=":").is_in(met)
        return replace(link, rows=review.table(SELECTIONS).filter(is_met))
    if link.depth and link.node.name == SETTINGS:
        segments = {
            segment
            for other in links
            if other.step and "segment" in other.rows.columns
            for segment in other.rows["segment"]
        }
        of_others = [
            f"{setting}.{segment}"
            for setting, value in review.settings.walk()
            if isinstance(value, BySegment) and segments
            for segment in set(value.segments) - segments
        ]
        return replace(link, rows=link.rows.filter(~pl.col("setting").is_in(of_others)))
    return link


def _selectable(links: Sequence[Link]) -> Iterator[str]:
    for link in links:
        for selection in link.node.selects if isinstance(link.node, Exhibit) else ():
            places = link.rows.with_columns(selection.row_address)["address"]
            yield from (f"{selection.name}:{place}" for place in places)

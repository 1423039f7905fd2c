"""How often a slipped decimal point in one input cell raises a warning on that cell's table.

    python benchmarks/slips.py [LINE ...] [--cells 60] [--seed 1] [--draw column]

Random cells of each line's example are multiplied by 10, 0.1 or 0.001, one at a time. A slip
counts if the review accepts it and an indicated change moves by a point or more. It is named if
it raises a warning, which the example lacks, whose place is in its own table.
"""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ratemaking_assets.checks import review_warnings
from ratemaking_assets.checks.results import Scan
from ratemaking_assets.graph import Review
from ratemaking_assets.lines import get_line, line_names, open_review

FACTORS = (10, 0.1, 0.001)
POINT, TARGET = 0.01, 0.8
REFUSED, IMMATERIAL, MISSED, TABLE, CELL = "refused", "immaterial", "missed", "table", "cell"


@dataclass(frozen=True)
class Slip:
    table: str
    column: str
    position: int
    factor: float


def slips(review: Review, count: int, seed: int, draw: str) -> Iterator[Slip]:
    """Each cell is equally likely, or each column: most cells are in a few long tables."""
    columns = [
        [(table, column.name, position) for position in (values != 0).arg_true()]
        for table in Scan(review).supplied_tables
        for column in review.line.inputs[table].schema.columns()
        if column.is_number and not column.key
        if (values := review.table(table)[column.name]).abs().sum()
    ]
    cells = [cell for column in columns for cell in column]
    draws = random.Random(seed)
    for _ in range(count):
        cell = draws.choice(draws.choice(columns) if draw == "column" else cells)
        yield Slip(*cell, draws.choice(FACTORS))


def outcome(review: Review, slip: Slip, known: set[str]) -> str:
    frame = review.table(slip.table)
    values = frame[slip.column].clone()
    moved = values.scatter(slip.position, values[slip.position] * slip.factor)
    other = review.replacing({slip.table: frame.with_columns(moved)})
    if other.problems(["summary"]):
        return REFUSED
    before, after = (each.table("summary")["indicated_change"] for each in (review, other))
    if not ((after - before).abs() >= POINT - 1e-9).any():
        return IMMATERIAL
    other.supplied.update(review.supplied)
    raised = [each for each in review_warnings(other, effects=False) if each.id not in known]
    own = [each for each in raised if each.problem.table == slip.table]
    keys = frame.select(review.line.inputs[slip.table].schema.key_names()).row(
        slip.position, named=True
    )
    if any(len(each.cells) == 1 and each.cells[0].keys == keys for each in own):
        return CELL
    return TABLE if own else MISSED


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lines", nargs="*", default=line_names())
    parser.add_argument("--cells", type=int, default=60, help="slips in each line")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--draw", choices=("column", "cell"), default="column")
    options = parser.parse_args()
    rows = []
    for name in options.lines:
        review = open_review(get_line(name).example)
        review.tables()
        known = {warning.id for warning in review_warnings(review, effects=False)}
        counts = Counter()
        for slip in slips(review, options.cells, options.seed, options.draw):
            counts[result := outcome(review, slip, known)] += 1
            if result == MISSED:
                print(f"Missed in {name}: {slip}", file=sys.stderr)
        named = counts[TABLE] + counts[CELL]
        material = named + counts[MISSED]
        share = named / material if material else None
        rows.append(
            (name, counts[REFUSED], counts[IMMATERIAL], material, named, counts[CELL], share)
        )
    headings = ["line", "refused", "immaterial", "material", "table named", "row named", "share"]
    result = pl.DataFrame(rows, headings, orient="row")
    with pl.Config(tbl_formatting="MARKDOWN", tbl_hide_column_data_types=True, float_precision=2):
        print(result)
    sys.exit(int((result["share"] < TARGET).any()))


if __name__ == "__main__":
    main()

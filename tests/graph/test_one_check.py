"""A schema's checks as one query pass just the frames that they pass one by one."""

import math
import random

import pandera.polars as pa
import polars as pl
import pytest
from pandera.errors import SchemaError

from ratemaking_assets.graph.validation import schema_problems
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class Mixed(Table):
    segment: str = f.segment(choices=("a", "b"), totals=("total",))
    year: int = f.experience_year(totals=("total",))
    key: str = f.text("A key that may be blank.", key=True, optional=True)
    share: float = f.share("A share.")
    factor: float = f.factor("A factor.", positive=True, optional=True)


ROWS = [["a", 2020, None, 0.0, 1.0], ["b", 2020, None, 1.0, None], ["total", None, "x", None, 2.0]]
NUMBERS = [None, 0.0, -0.1, 1.0, 1.1, math.nan, math.inf]
CELLS = [[None, "a", "c", "total"], [None, 1899, 2020, 2021], [None, "x"], NUMBERS, NUMBERS]


def passes(schema, frame):
    try:
        schema.validate(frame)
    except SchemaError:
        return False
    return True


@pytest.mark.parametrize("column", range(len(CELLS)))
def test_both_forms_agree(column):
    verdicts = set()
    for row in range(len(ROWS)):
        for value in CELLS[column]:
            rows = [list(cells) for cells in ROWS]
            rows[row][column] = value
            if random.Random(f"{row} {value}").random() < 0.2:
                rows.append(rows[0])
            frame = pl.DataFrame(rows, Mixed.polars_schema(), orient="row")
            verdicts.add(passes(Mixed.to_schema(), frame))
            assert passes(Mixed.as_one_check(), frame) == passes(Mixed.to_schema(), frame), rows
    assert verdicts == {True, False}


def test_a_check_of_a_models_own_still_runs():
    class Own(Mixed):
        @pa.dataframe_check
        def is_small(cls, data):  # noqa: N805
            return data.lazyframe.select(pl.col("factor").fill_null(0) < 2)

    frame = pl.DataFrame(ROWS, Mixed.polars_schema(), orient="row")
    assert schema_problems(frame, Mixed, "mixed") == []
    assert [problem.rows for problem in schema_problems(frame, Own, "own")] == [(3,)]

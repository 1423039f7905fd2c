"""Rate review folders for tests: a small synthetic one, and ones built from given tables."""

import polars as pl
import tomlkit

from support.reviews import ReviewCopy

YEARS = range(2021, 2026)
DEVELOPED = {12: 0.5, 24: 0.8, 36: 1.0, 48: 1.0, 60: 1.0}  # the share of ultimate, by age


def write_review(root, year, settings, selections=(), line="my_line", **tables):
    """A review of years that end in December. A selection is (name, key, value)."""
    review = ReviewCopy(root / line / f"{year}-12-31" / "ZZ")
    review.path.mkdir(parents=True)
    document = {"kind": "rate_review", "rounding": "none", **settings}
    (review.path / "review.toml").write_text(tomlkit.dumps(document), encoding="utf-8")
    rows = [(name, key and str(key), float(value), "A test.") for name, key, value in selections]
    schema = {"name": pl.String, "key": pl.String, "value": pl.Float64, "reason": pl.String}
    chosen = pl.DataFrame(rows, schema, orient="row").with_columns(segment=pl.lit("all"))
    review.write("selections", chosen.select("name", "segment", "key", "value", "reason"))
    for name, table in tables.items():
        add_table(review, name, table)
    return review


def add_table(review, name, table):
    """Writes a frame or a dict of columns, for the segment `all` unless it names its own."""
    frame = pl.DataFrame(table)
    if name not in ("expenses", "underwriting_expenses") and "segment" not in frame.columns:
        frame = frame.with_columns(segment=pl.lit("all"))
    review.write(name, frame)


def triangle(ultimate, developed=DEVELOPED, column="losses"):
    """Every year has the same ultimate and pattern, through the end of 2025."""
    cells = [
        (year, age, ultimate * share)
        for year in YEARS
        for age, share in developed.items()
        if year + age // 12 <= 2026
    ]
    return pl.DataFrame(cells, ["accident_year", "age", column], orient="row")


def level_review(root, line="my_line"):
    """No trend or rate change. A 60% loss ratio and 25% variable provisions indicate −20%."""
    return write_review(
        root,
        2025,
        {"effective_date": "2026-07-01", "development": {"evaluation_date": "2025-12-31"}},
        [("loss_trend", None, 0), ("premium_trend", None, 0), ("lae_ratio", None, 0)],
        line,
        experience={"year": YEARS, "earned_premium": 1e6, "exposure": 2000, "claims": 300},
        triangles=triangle(600_000),
        provisions={"provision": ["commission", "profit"], "ratio": [0.2, 0.05]},
    )


def change(review, column="indicated_change"):
    return review.table("summary")[column][-1]

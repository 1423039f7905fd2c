"""Small rate reviews with a rating plan, built at run time."""

import io

import numpy as np
import polars as pl
import pytest

from support.reviews import ROOT, ReviewCopy, ratemaking

SHARED = ROOT.parent / "shared"
SETTINGS = """kind = "rate_review"
effective_date = 2026-10-01
rounding = "none"

[development]
evaluation_date = 2025-12-31

[credibility]
full_claims = 1082
"""
FACTORS = """segment,variable,level,factor
home,territory,01,1
home,territory,02,1.18
home,territory,03,0.86
home,roof_age,0-9,0.88
home,roof_age,10-19,1
home,roof_age,20+,1.25
"""


def shared(*parts):
    if not (path := SHARED.joinpath(*parts)).exists():
        pytest.skip(f"{path} is absent")
    return path


def textbook(case, table, **options):
    return pl.read_csv(shared("textbook", case, f"{table}.csv"), **options)


def rate_review(root, *, filed=0.06, segments=("home",), settings="", select=(), **tables):
    """A review whose indication is a bystander: each segment's filed change is selected.

    A table is CSV text or a frame. A frame without a `segment` gets the first.
    """
    review = ReviewCopy(root / "reviews" / "dwelling" / "2025-12-31" / "TX")
    review.path.mkdir(parents=True)
    (review.path / "review.toml").write_text(SETTINGS + settings, encoding="utf-8")
    rows = {
        "experience": "segment,year,earned_premium,exposure,claims\n"
        "{0},2024,1000000,1000,100\n{0},2025,1000000,1000,100",
        "triangles": "segment,accident_year,age,losses\n"
        "{0},2024,12,500000\n{0},2024,24,600000\n{0},2025,12,510000",
        "provisions": "segment,provision,ratio,fixed_share\n{0},general,0.25,0\n{0},profit,0.05,0",
        "selections": "name,segment,key,value,reason\nloss_trend,{0},,0.03,A test\n"
        "premium_trend,{0},,0.01,A test\nlae_ratio,{0},,0.1,A test",
    }
    for name, text in rows.items():
        header, body = text.split("\n", 1)
        review.write(name, "\n".join([header, *map(body.format, segments), ""]))
    for segment in segments:
        change = filed[segment] if isinstance(filed, dict) else filed
        review.select("filed_change", segment, None, change)
    for name, key, value in select:
        review.select(name, segments[0], key, value)
    for name, table in tables.items():
        if isinstance(table, pl.DataFrame) and "segment" not in table.columns:
            table = table.with_columns(segment=pl.lit(segments[0]))
        review.write(name, table)
    return review


def book(size=300, seed=0):
    random = np.random.default_rng(seed)
    return pl.DataFrame(
        {
            "policy_id": [f"P{number:05}" for number in range(size)],
            "territory": random.choice(["01", "02", "03"], size),
            "roof_age": random.integers(0, 45, size),
        }
    )


def simple_review(root, **changes):
    tables = {
        "base_rates": "segment,base_rate\nhome,780\n",
        "rating_factors": FACTORS,
        "in_force": book(),
    }
    return rate_review(
        root, **{key: of for key, of in (tables | changes).items() if of is not None}
    )


def premiums(review):
    """What `ratemaking rate` writes."""
    out = review.path.parents[3] / "premiums.csv"
    result = ratemaking("rate", review.path, "--out", out)
    assert result.exit_code == 0, result.output
    return pl.read_csv(out, schema_overrides={"policy_id": pl.String})


def steps(review, policy_id):
    result = ratemaking("rate", review.path, "--policy", policy_id, "--format", "csv")
    assert result.exit_code == 0, result.output
    return pl.read_csv(io.StringIO(result.stdout))

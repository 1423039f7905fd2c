"""Reviews that, between them, fill every exhibit of a line."""

import polars as pl

from support.property_tables import with_optional_tables
from support.records import sample
from support.reviews import ReviewCopy, example

PROVISIONS = "provision,ratio\ncommission,0.15\nprofit,0.05\n"
POLICIES = {"personal_auto": 50_000}  # otherwise 5,000


def reviews_of(line, root):
    """The example, then a copy with its optional tables, then a sample of records."""
    yield example(line)
    yield _with_optional_tables(line, ReviewCopy.of(line, root / "tables")).open()
    drawn = sample(line, root / "sample", POLICIES.get(line, 5000), "--file-format", "csv")
    yield _with_all_from_records(line, drawn).open()
    if line == "commercial_property":
        drawn.file("written_changes").unlink()  # so that it looks for renewals
        yield drawn.open()


def _with_optional_tables(line, review):
    if line == "rate_review":
        review.setting("relativities.maximum_increase", 0.5)
        levels = review.read("rating_factors").filter(variable="territory")
        review.write("charges", levels.select("segment", "variable", "level", charge=10))
        return review
    review.write("provisions", PROVISIONS)
    return with_optional_tables(review) if line == "commercial_property" else review


def _with_all_from_records(line, review):
    claims = min(review.open().folder.files_of("claims"))
    claims = min(claims.rglob("*.csv")) if claims.is_dir() else claims
    rows = pl.read_csv(claims, infer_schema=False)
    rejected = rows.head(1).with_columns(claim_id=pl.lit("stray"), segment=pl.lit("unknown"))
    rows.vstack(rejected).write_csv(claims)
    if line == "rate_review":
        review.setting("premium.on_level", "rerating")
        review.write("base_rates", rows.select(pl.col("segment").unique(), base_rate=500))
    if line == "commercial_property":
        review.write("provisions", PROVISIONS)
        review.write("rate_changes", "segment,effective_date,change\nbasic_group_1,2022-01-01,0.05")
    return review

"""Past exposure and losses, re-rated at present rates and summed by the levels of a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import polars as pl

from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.coding import Coding
from ratemaking_assets.rating.compiler import Compiler, literal
from ratemaking_assets.rating.plan import Algorithm, Lookup, Plan
from ratemaking_assets.rating.unrated import require_columns, unrated_rows
from ratemaking_assets.records.database import Database, Sql
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.rating import FACTOR

PLACE = ("policy_id", "file_index", "file_row")
FIGURES = ("exposure", "years", "losses", "claims", "premium", "held_out")
SUMS = ("exposure", "rated_exposure", "premium", "losses", "claims")
HELD_OUT_ONE_IN = 5


@dataclass(frozen=True)
class Cells:
    """One segment's experience by every combination of levels that it has.

    `rows` has `held_out`, the `SUMS`, and `row_N`: the cell's row in table N of `tables`.
    `rated_exposure` is exposure × all present factors and discounts.
    """

    segment: str
    tables: Sequence[Lookup]
    rows: pl.DataFrame

    def factor(self, number: int) -> pl.Expr:
        """The cell's present factor in that table."""
        return pl.lit(pl.Series(self.tables[number].values)).gather(pl.col(f"row_{number}"))

    def by_level(self) -> pl.DataFrame:
        """The sums of every level, with its `present` factor and its `adjusted_exposure`."""
        parts, has_claims = [], not self.rows["claims"].has_nulls()
        for number, table in enumerate(self.tables):
            sums = self.rows.group_by(row=f"row_{number}").agg(pl.col(SUMS).sum())
            parts.append(
                pl.DataFrame({"level": table.levels, "present": table.values})
                .with_columns(row=pl.int_range(pl.len()))
                .join(sums, on="row", how="left")
                .with_columns(pl.col(SUMS).fill_null(0))
                .with_columns(claims=pl.when(has_claims).then("claims"))
                .with_columns(
                    segment=pl.lit(self.segment),
                    variable=pl.lit(table.variable),
                    adjusted_exposure=pl.col("rated_exposure") / pl.col("present"),
                )
            )
        return pl.concat(parts)


def fitted_tables(algorithm: Algorithm) -> list[Lookup]:
    """The tables that get indicated relativities. Discounts and interpolated curves stay fixed."""
    return [of for of in algorithm.lookups if of.operation == FACTOR and not of.interpolated]


def supplied_cells(records: RecordFiles, plan: Plan) -> list[Cells]:
    """From `rating_cells`. A fifth of its policies, or else of its cells, are held out."""
    database = Database()
    records.attach(database)
    codes = [name for name in records.schema.names() if name not in (*PLACE, *FIGURES)]
    has_ids = all("policy_id" in headings.read for headings in records.headings.values())
    database.set(sample_keys=["policy_id"] if has_ids else codes, one_in=HELD_OUT_ONE_IN)
    database.run("rating/experience/supplied_cells")
    return _cells(records, database, plan)


def record_cells(
    policies: RecordFiles, claims: pl.DataFrame, plan: Plan, year_ends: Sequence[date]
) -> list[Cells]:
    """From policy records, and `claims` by profile and year. The latest year is held out."""
    return _cells(policies, _earned(policies, plan, year_ends, claims), plan)


def rerated_premiums(policies: RecordFiles, plan: Plan, year_ends: Sequence[date]) -> pl.DataFrame:
    """Extension of exposures: the `premium` that each segment and `year` earns at present rates."""
    database = _earned(policies, plan, year_ends, None)
    coding, compiler = _coded(policies, database, plan, "year")
    query = (
        "SELECT segment_number, year, sum(cents * years) / 100 AS premium, "
        f"bool_or(is_unrated OR cents < 0) AS is_faulty FROM (SELECT *, {compiler.is_unrated()} "
        f"AS is_unrated, {compiler.by_segment(compiler.cents)} AS cents FROM coded) GROUP BY ALL"
    )
    sums = database.frame(Sql(query))
    if sums["is_faulty"].any():
        raise InputError(*unrated_rows(policies, coding, compiler))
    segment = pl.lit(pl.Series(plan.segments)).gather(pl.col("segment_number") - 1)
    return sums.select(segment.alias("segment"), "year", pl.col("premium").round(2))


def _earned(
    policies: RecordFiles, plan: Plan, year_ends: Sequence[date], claims: pl.DataFrame | None
) -> Database:
    database = Database()
    policies.attach(database)
    policies.attach_profiles(database, "policy_profiles")
    schema = {"profile": pl.UInt64, "year": pl.Int64, "losses": pl.Float64, "claims": pl.Float64}
    tables = {
        "year_ends": pl.DataFrame({"last_day": year_ends}, {"last_day": pl.Date}),
        "profile_claims": pl.DataFrame(schema=schema) if claims is None else claims,
    }
    database.set(tables, segments=plan.segments)
    database.run("records/policies/covers")
    database.run("rating/experience/earned_rows")
    return database


def _coded(
    records: RecordFiles, database: Database, plan: Plan, *carried: str
) -> tuple[Coding, Compiler]:
    require_columns(records, plan)
    columns = (*PLACE, *FIGURES, *carried)
    coding = Coding(database, plan, records.schema, "experience_rows", columns)
    return coding, Compiler(coding, plan, "present")


def _cells(records: RecordFiles, database: Database, plan: Plan) -> list[Cells]:
    coding, compiler = _coded(records, database, plan)
    slots = ", ".join(f"slot_{number}" for number in range(1, len(coding.columns)))
    # Only an interpolated factor varies within a cell, so the others are applied after the sums.
    curves = compiler.by_segment(lambda of: compiler.relativity(of, interpolated=True))
    others = compiler.by_segment(lambda of: compiler.relativity(of, interpolated=False))
    views = (
        f"CREATE VIEW cell_rows AS SELECT slot_0, segment_number, {slots}, "
        f"{', '.join(FIGURES)}, {curves} AS curves FROM coded;"
    )
    database.run(Sql(views))
    database.run("rating/experience/cell_sums")
    base_rate = compiler.by_segment(lambda of: literal(of.base_rate))
    query = (
        f"SELECT *, curved_exposure * {others} AS rated_exposure, "
        f"{base_rate} * rated_exposure AS rerated_premium FROM cell_sums "
        f"ORDER BY slot_0, {slots}, held_out"
    )
    sums = database.frame(Sql(query))
    rated = sums["rated_exposure"]
    if rated.has_nulls() or (rated < 0).any():
        raise InputError(*unrated_rows(records, coding, compiler))
    found = []
    for number, algorithm in enumerate(plan.algorithms, 1):
        own, tables = sums.filter(pl.col("segment_number") == number), fitted_tables(algorithm)
        if tables and len(own):
            _require_whole_columns(own, records, algorithm.segment)
            rows = {
                f"row_{at}": pl.lit(coding.rows_of(table)).gather(coding.index_of(table))
                for at, table in enumerate(tables)
            }
            own = own.with_columns(pl.coalesce("premium", "rerated_premium"), **rows)
            # DuckDB's sums vary in their last bits with the order of the rows.
            own = own.select("held_out", pl.col(SUMS).round_sig_figs(12), *rows)
            found.append(Cells(algorithm.segment, tables, own))
    return found


def _require_whole_columns(sums: pl.DataFrame, records: RecordFiles, segment: str) -> None:
    for column in ("claims", "premium"):
        if 0 < (blank := sums[f"blank_{column}"].sum()) < sums["rows"].sum():
            cause = f"it is blank in {blank:,} rows of {segment}, and filled in the others"
            fix = "Fill it in everywhere, or nowhere."
            raise InputError(Problem(cause, fix, records.name, column, file=records.files[0]))

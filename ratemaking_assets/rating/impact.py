"""What a proposed plan does to the policies in force."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ratemaking_assets.methods.means import with_totals
from ratemaking_assets.rating.calculation import calculation
from ratemaking_assets.rating.in_force import Caps, InForce
from ratemaking_assets.rating.plan import Plan
from ratemaking_assets.records.database import Sql

PREMIUMS = ("present_premium", "uncapped_premium", "proposed_premium")


@dataclass(frozen=True)
class Impact:
    """`uncapped` is the proposed plan's own premium, and `proposed` is that after the caps."""

    book: InForce
    proposed: Plan
    caps: Caps

    def policies(self) -> Iterator[pl.DataFrame]:
        """Each `policy_id` and its premiums, in the order of the files, a batch at a time."""
        with self.book.proposing(self.proposed, self.caps) as database:
            yield from database.batches("rating/impact/policy_premiums")

    def totals(self) -> pl.DataFrame:
        """Premiums, counts of policies and extreme changes by `segment`, and in `total`."""
        segments = self._frame("rating/impact/impact_totals", of_policies=self.book.has_shared_ids)
        if self.book.has_shared_ids:
            return segments
        return with_totals(
            segments,
            pl.col("policies", "policies_affected", "capped_policies").sum(),
            pl.col(PREMIUMS).sum().round(2),
            pl.col("maximum_change").max(),
            pl.col("minimum_change").min(),
            over="segment",
        )

    def write_parquet(self, file: Path) -> None:
        """The rows of `policies`."""
        with self.book.proposing(self.proposed, self.caps) as database:
            database.run("rating/impact/write_premiums", file=str(file.absolute()))

    def histogram(self, width: float, bands: int) -> pl.DataFrame:
        """Policies by `band` of their change, in widths from 0, which is no change."""
        return self._frame("rating/impact/histogram", width=width, bands=bands)

    def by_level(self) -> pl.DataFrame:
        """`exposure` and premiums for each `segment`, `variable` and `level` that has policies."""
        coding, plan = self.book.coding, self.proposed
        tables = list(dict.fromkeys(lookup.columns for lookup in plan.lookups))
        if not tables:
            return pl.DataFrame()
        slots = [[f"slot_{coding.number_of(name)}" for name in columns] for columns in tables]
        names = list(dict.fromkeys(slot for own in slots for slot in own))
        sets = ", ".join(
            f"(segment_number, {', '.join(own)})"
            for own in sorted({*map(tuple, map(sorted, slots))})
        )
        query = (
            f"SELECT segment_number, {', '.join(names)}, count(*) AS policies, "
            "sum(exposure) AS exposure, sum(present) AS present_premium, "
            "sum(uncapped) AS uncapped_premium, sum(proposed) AS proposed_premium "
            f"FROM coded_premiums GROUP BY GROUPING SETS ({sets})"
        )
        sums = self._frame(Sql(query))
        parts = []
        for number, algorithm in enumerate(plan.algorithms, 1):
            # A variable with both factors and discounts is shown once, by its first table.
            for lookup in {of.columns: of for of in reversed(algorithm.lookups)}.values():
                own = slots[tables.index(lookup.columns)]
                is_own = (pl.col(name).is_not_null() == (name in own) for name in names)
                parts.append(
                    sums.filter(pl.col("segment_number") == number, *is_own)
                    .group_by(level=coding.level_of(lookup))
                    .agg(pl.col("policies", "exposure", *PREMIUMS).sum())
                    .with_columns(
                        segment=pl.lit(algorithm.segment), variable=pl.lit(lookup.variable)
                    )
                )
        return pl.concat(parts).with_columns(
            (pl.col(PREMIUMS) / 100).round(2), pl.col("exposure").round(6)
        )

    def extremes(self) -> dict[str, str]:
        """The ids of the policies with the `largest` and the `smallest` uncapped change."""
        ids = self._frame("rating/impact/extreme_policies").row(0, named=True)
        return {name: policy for name, policy in ids.items() if policy is not None}

    def typical_rows(self) -> list[tuple[str, int]]:
        """The id and place of each segment's row whose present premium is nearest the average."""
        return self._frame("rating/impact/typical_rows").rows()

    def calculation(self, policy_id: str) -> pl.DataFrame:
        """Each step for each row of the policy, at present and proposed rates, before any cap."""
        with self.book.proposing(self.proposed, self.caps):
            return calculation(self.book.coding, self.book.present, self.book.proposed, policy_id)

    def premiums_of(self, policy_id: str) -> pl.DataFrame:
        return self._frame("rating/impact/one_policy", policy_id=policy_id)

    def _frame(self, query: str | Sql, **parameters: object) -> pl.DataFrame:
        with self.book.proposing(self.proposed, self.caps) as database:
            return database.frame(query, **parameters)

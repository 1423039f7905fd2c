"""The credibility constant K, estimated from the experience itself."""

from collections.abc import Sequence

import polars as pl

from ratemaking_assets.methods.means import weighted_mean


def buhlmann_straub(
    periods: pl.DataFrame, risk: Sequence[str], ratio: str, weight: str, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Bühlmann and Straub's unbiased estimates, from a row for each `risk` and period.

    A row for each `by`: its `risks`, `within_variance` (per unit of weight), `between_variance`
    and `k`. `k` is blank where the estimated between variance is not positive, or where there
    are too few risks or periods to estimate it.
    """
    own, volume = pl.col("ratio"), pl.col("weight")
    spread = (volume * (own - weighted_mean(own, volume)) ** 2).sum()
    within, between = pl.col("within_variance"), pl.col("between_variance")
    risks = (
        periods.select(*by, *risk, ratio=ratio, weight=pl.col(weight).cast(pl.Float64), whole=0)
        .filter(volume > 0)
        .group_by("whole", *by, *risk, maintain_order=True)
        .agg(weighted_mean(own, volume), volume.sum(), squares=spread, freedom=pl.len() - 1)
    )
    freedom = pl.col("freedom").sum()
    noise = pl.when(freedom > 0).then(pl.col("squares").sum() / freedom)
    effective_weight = volume.sum() - (volume**2).sum() / volume.sum()
    signal = (spread - (pl.len() - 1) * noise) / effective_weight
    return (
        risks.group_by("whole", *by, maintain_order=True)
        .agg(
            risks=pl.len(),
            within_variance=noise,
            between_variance=pl.when(pl.len() > 1).then(signal),
        )
        .with_columns(k=pl.when(between > 0).then(within / between))
        .drop("whole")
    )

"""Wind by territory: a share of the state's provision stands for a territory's own losses."""

from collections.abc import Sequence

import polars as pl


def expected_share(wind_ratio: pl.Expr, other_losses: pl.Expr, over: Sequence[str]) -> pl.Expr:
    """Long-term ratio × other losses, as a share of their sum. Even where none is expected."""
    expected = wind_ratio * other_losses.clip(lower_bound=0)
    share = pl.when(expected.sum() > 0).then(expected / expected.sum()).otherwise(1 / pl.len())
    return share.over(over)

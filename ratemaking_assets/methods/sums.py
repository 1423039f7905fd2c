"""Sums of records, which threads add in any order."""

import polars as pl


def without_noise(total: pl.Expr) -> pl.Expr:
    """A sum less its last digits, which depend on the order that it was added in."""
    return total.round(6).round_sig_figs(10)

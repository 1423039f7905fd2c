"""A review's records, rated and matched once for all the exhibits that read them."""

import polars as pl


class Book:
    reconciliation: pl.DataFrame

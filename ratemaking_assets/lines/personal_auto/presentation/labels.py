"""How the filing prints the line's codes."""

from itertools import pairwise

from ratemaking_assets.graph import Review


def symbol_tables(review: Review) -> dict[str, str]:
    """The model years of each symbol table, by its first. The oldest is open at the start."""
    starts = review.table("symbols")["first_model_year"].unique().sort().to_list()
    ranges = {start: f"{start} to {later - 1}" for start, later in pairwise(starts)}
    if len(starts) > 1:
        ranges[starts[0]] = f"{starts[1] - 1} and prior"
    ranges[starts[-1]] = f"{starts[-1]} and later"
    return {str(start): f"Model years {years}" for start, years in ranges.items()}

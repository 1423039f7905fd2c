"""Arithmetic as a person does it, for values that are worked apart from the code."""

from decimal import ROUND_HALF_UP, Decimal


def to(places, value):
    return float(Decimal(f"{value:.12f}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP))

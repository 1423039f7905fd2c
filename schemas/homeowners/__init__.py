"""The tables of a homeowners review."""

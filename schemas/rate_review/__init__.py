"""The tables of a rate review."""

"""The tables of a personal auto review."""

"""Symbols and model years."""

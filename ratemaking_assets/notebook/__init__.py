"""The public API for notebooks and scripts."""

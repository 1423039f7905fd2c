"""Synthetic reviews that start from records. A line's `sample` module gives its `Sample`."""

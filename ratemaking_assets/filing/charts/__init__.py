"""Charts of exhibits and comparisons."""

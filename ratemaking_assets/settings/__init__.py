"""A review's settings and selections."""

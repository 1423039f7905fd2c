"""The tables that a review folder supplies, and their rules."""

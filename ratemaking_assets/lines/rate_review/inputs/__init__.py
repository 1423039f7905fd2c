"""The tables that a rate review folder supplies, and their rules."""

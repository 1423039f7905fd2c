"""Tables that the lines have in common."""

"""Methods on plain values that only the rate review uses."""

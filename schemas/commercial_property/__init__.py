"""Commercial property tables."""

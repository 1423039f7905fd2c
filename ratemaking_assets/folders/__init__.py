"""Finding reviews, their files and their fingerprints."""

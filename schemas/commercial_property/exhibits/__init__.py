"""The exhibits' schemas, a module for each stage."""

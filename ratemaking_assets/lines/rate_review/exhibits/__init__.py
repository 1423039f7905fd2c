"""The exhibits, a module for each stage."""

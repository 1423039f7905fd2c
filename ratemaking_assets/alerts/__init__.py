"""Notices of failed reviews."""

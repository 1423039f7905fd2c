"""Moved to `checks.unread`."""

from ratemaking_assets.checks.unread import unread_record_files

__all__ = ["unread_record_files"]

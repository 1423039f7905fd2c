"""Uninsured and underinsured motorists."""

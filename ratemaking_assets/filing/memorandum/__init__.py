"""The actuarial memorandum that opens a filing."""

"""The filing as a PDF."""

"""The filing as a workbook."""

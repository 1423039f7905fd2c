"""The filing package: what it says, for the PDF and the workbook to lay out."""

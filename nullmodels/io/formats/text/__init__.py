"""Splitting text into a table of cells, as `workbook` does for a sheet. `io.tables` then interprets the table."""

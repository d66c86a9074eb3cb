"""Text to a table of cells, as `workbook` makes one of a sheet. What the table holds is for `io.tables` to say."""

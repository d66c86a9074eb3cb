"""Which paragraphs, tables and figures a report has, and in what order."""

"""These modules decide which paragraphs, tables and figures a report has, and in what order."""

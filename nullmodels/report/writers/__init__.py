"""These modules write a document or a result as HTML, PDF, text, CSV, LaTeX or a matplotlib figure."""

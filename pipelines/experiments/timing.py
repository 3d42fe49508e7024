"""CPU time a link against the size of the scene. Usage: timing.py OUT.csv TOWN-SIZE..."""

import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Row, measure, output, triangles, write_rows


def time_a_link(source: str, search: str) -> float:
    """Takes more links until the stages' start-up no longer counts. No two share a tree."""
    count = 1
    while True:
        if "canyon" in source:
            output(f"{source} --count {count} -o timing.rf")
        else:  # random towns differ in size, so one is repeated; it is too large for a stage to remember
            output(f"{source} --count 1 -o one.rf")
            Path("timing.rf").write_bytes(count * Path("one.rf").read_bytes())
        cost = measure(f"{search} --threads 1 timing.rf | validate --threads 1", 1).cpu
        if cost > 0.4:
            return 1e3 * cost / count
        count *= 8 if cost < 0.05 else 3


def rows(sizes: list[str]) -> Iterator[Row]:
    sources = ["scenegen canyon --fill 1", *(f"scenegen city --layout grid --size {size}" for size in sizes)]
    for order in (1, 2, 3):
        # The time does not depend on what a network has learned, but for how many prefixes its samples
        # share. An untrained one shares the fewest.
        output(f"scenegen --count 9 | train --arch paper --order {order} --steps 1 -o untrained.rfm")
        searches = {f"paper, M = {m}": f"flowsample --model untrained.rfm --samples {m}" for m in (1, 10, 100, 1000)}
        searches |= {"enumeration": "pathenum --brute --force", "beams": "pathenum", "guided": "flowsample"}
        for source in sources:
            size = triangles(f"{source} --count 1")
            for name, search in searches.items():
                milliseconds = time_a_link(source, f"{search} --order {order}")
                yield {"order": order, "triangles": size, "search": name, "cpu_ms_a_link": milliseconds}


if __name__ == "__main__":
    write_rows(sys.argv[1], rows(sys.argv[2:]))

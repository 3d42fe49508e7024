"""Time and memory at one and ten times the size, and of refusing hostile files. Writes scaling.csv here."""

import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Row, measure, output, run_once, triangles, write_rows

DAMAGE = Path(__file__).parents[2] / "tests/checks/damage.py"


def rows() -> Iterator[Row]:
    for size in (2800, 8800):
        town = f"scenegen city --layout grid --seed 5 --size {size} --tx 3,4,40 --area -250,-250,250,250 --grid 16"
        cost = measure(f"{town} | pathenum | imgtrace | validate", 2)
        yield {"case": "triangles", "size": triangles(town), "seconds": cost.wall, "megabytes": cost.megabytes}
    for name, links in (("links of one transmitter", "--receivers 1e9 --fill 1"), ("links, each in its own scene", "")):
        for count in (100000, 1000000) if links else (20000, 200000):
            cost = measure(f"scenegen --count {count} {links} | pathenum | imgtrace | validate | rfcat --csv", 2)
            yield {"case": name, "size": count, "seconds": cost.wall, "megabytes": cost.megabytes}
    output(f"mkdir -p hostile && cd hostile && {sys.executable} {DAMAGE} oversized")
    files = [path for path in Path("hostile").iterdir() if path.suffix != ".txt"]
    costs = [run_once(f"{'validate' if path.suffix == '.rf' else 'scenegen'} {path}") for path in files]
    if any(cost.status != 1 for cost in costs):
        raise RuntimeError("a hostile file was not refused")
    seconds, megabytes = max(cost.wall for cost in costs), max(cost.megabytes for cost in costs)
    yield {"case": "the worst refusal of hostile files", "size": len(files), "seconds": seconds, "megabytes": megabytes}


if __name__ == "__main__":
    write_rows("scaling.csv", rows())

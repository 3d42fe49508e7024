"""Links and a map with both antennas under the roofs. Usage: street.py SCENES. Writes street.csv here.

The exact search takes about an hour in all, so its streams are kept, and a second run reuses them.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Row, column, measure, output, row, table, write_rows

RULES = "--order 0-6 --diffractions 2"
LINKS = "--count 72 --tx-height 1,8 --rx-height 1,8"
CASES = {
    "munich": ("--area=-170,-170,170,170 --seed 2", "5.9GHz"),
    "etoile": ("--area=-200,-200,200,200 --seed 3", "28GHz"),
}
LOSSES = (95, 165)  # dB: the links that count
SEARCHES = ("flowsample", "flowsample --policy bound --budget 10000")
POST, AREA = "--tx 45,70,6", "--area=-155,-130,245,270"
STREET = "--preset street --freq 3.5GHz"
CELLS = 200


def losses(stream: str) -> np.typing.NDArray[np.float64]:
    return np.nan_to_num(column(table(f"pathcir {stream} --summary -"), "path_loss_db"), nan=999)


def links(scenes: str) -> Iterator[Row]:
    for name, (where, frequency) in CASES.items():
        output(f"scenegen {scenes}/{name}/{name}.xml {LINKS} {where} -o links.rf")
        if not Path(f"{name}-truth.rf").exists():
            output(f"pathenum --force --within 30 {RULES} --freq {frequency} links.rf -o {name}-truth.rf")
        truth = losses(f"{name}-truth.rf")
        counts = (truth > LOSSES[0]) & (truth < LOSSES[1])
        yield row(f"{name} at {frequency}: links that count", int(counts.sum()), "")
        for search in SEARCHES:
            cost = measure(f"{search} {RULES} --freq {frequency} links.rf -o found.rf", 1)
            error = abs(losses("found.rf") - truth)[counts]
            yield row(f"{search}: CPU s a link", cost.cpu / len(truth), "")
            yield row("% within 1 dB", 100 * float(np.mean(error < 1)), ">= 95" if search == "flowsample" else "")
            yield row("the worst, in dB", float(error.max()), "")


def street_map(scenes: str) -> Iterator[Row]:
    """Its cells are held against the sampler's links, since the exact search of so many would take hours."""
    city = f"scenegen --quiet {scenes}/munich/munich.xml {POST}"
    yield row(
        "a street map of 400 m at 2 m: s",
        measure(f"{city} {AREA} --grid 2 | covmap {STREET} -o map.csv", 1).wall,
        "<= 60",
    )
    outdoors = [cell for cell in table("cat map.csv") if cell["indoors"] == "0"]
    cells = [outdoors[k] for k in np.random.default_rng(0).choice(len(outdoors), CELLS, replace=False)]
    Path("cells.csv").write_text("x,y,z\n" + "".join(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in cells))
    own = column(table(f"{city} --links cells.csv | pathcir {STREET} --summary -"), "path_loss_db")
    error = abs(own + column(cells, "gain_db"))[own < LOSSES[1]]
    yield row("% of usable outdoor cells within 1.5 dB of their links", 100 * float(np.mean(error < 1.5)), ">= 90")


if __name__ == "__main__":
    write_rows("street.csv", (result for part in (street_map, links) for result in part(sys.argv[1])))

"""Links and a map with both antennas under the roofs. Usage: street.py SCENES [PART...]. Writes street.csv here.

The parts are map, links and receivers. The exact searches take about an hour of CPU time, so their
results are kept, and a second run reuses them.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Row, column, measure, output, row, table, write_rows
from numpy.typing import NDArray

RULES = "--order 0-6 --diffractions 2"
HEIGHTS = "--tx-height 1,8 --rx-height 1,8"
# The scene of each, and where its antennas are drawn.
PLACES = {
    "munich": ("munich", "--area=-170,-170,170,170 --seed 2"),
    "steeple": ("munich", "--area=-100,-300,250,50 --seed 42"),
    "etoile": ("etoile", "--area=-200,-200,200,200 --seed 3"),
    "munich-west": ("munich", "--area=-450,-100,-100,250 --seed 1001"),
    "etoile-west": ("etoile", "--area=-300,-250,100,150 --seed 1003"),
}
# The place, the GHz, and enough random links that 60 or more of them count.
TUNING = (("munich", 5.9, 150), ("munich", 28, 166), ("steeple", 5.9, 110), ("etoile", 5.9, 108), ("etoile", 28, 80))
# Choose no setting by these links: they tell what to expect on others.
HELD_OUT = (("munich-west", 5.9, 120), ("munich-west", 28, 220), ("etoile-west", 5.9, 150), ("etoile-west", 28, 90))
LOSSES = (95, 165)  # dB: the links that count
EXACT = "pathenum --force --within 30"
TRUTH = f"{EXACT} --max-loss {LOSSES[1] + 30}"  # no link that counts has a fainter path
CONTROL = "flowsample --policy bound --budget 20000"
POST, AREA = "--tx 45,70,6", "--area=-155,-130,245,270"
STREET = "--preset street --freq 3.5GHz"
CELLS, RECEIVERS = 200, 20


def losses(stream: str) -> NDArray[np.float64]:
    return np.nan_to_num(column(table(f"pathcir {stream} --summary -"), "path_loss_db"), nan=999)


def links(scenes: str) -> Iterator[Row]:
    """Each search is timed on the links that count, with loading."""
    for name, gigahertz, count in TUNING + HELD_OUT:
        city, area = PLACES[name]
        scene, rules = f"scenegen {scenes}/{city}/{city}.xml", f"{RULES} --freq {gigahertz}GHz"
        kept = f"{name}-{gigahertz}.rf"
        if not Path(kept).exists():
            output(f"{scene} --count {count} {HEIGHTS} {area} | {TRUTH} {rules} -o {kept}")
        truth = losses(kept)
        counts = (truth > LOSSES[0]) & (truth < LOSSES[1])
        heading, *lines = output(f"rfcat --links {kept}").splitlines(keepends=True)
        Path("links.csv").write_text(heading + "".join(np.array(lines)[counts]))
        output(f"{scene} --links links.csv -o links.rf")
        yield row(f"{name} at {gigahertz} GHz: links that count", int(counts.sum()), ">= 60")
        for search in ("flowsample", CONTROL):
            cost = measure(f"{search} {rules} links.rf -o found.rf", 1)
            error = abs(losses("found.rf") - truth[counts])
            yield row(f"{search}: CPU s a link", cost.cpu / len(error), "")
            yield row("% within 1 dB", 100 * float(np.mean(error < 1)), "" if search == CONTROL else ">= 95")
            yield row("the worst, in dB", float(error.max()), "")


def receivers(scenes: str) -> Iterator[Row]:
    """The exact search gains most from a transmitter that its receivers share."""
    city, area = PLACES["munich"]
    output(f"scenegen {scenes}/{city}/{city}.xml {POST} --count {RECEIVERS} --rx-height 1,8 {area} -o links.rf")
    for wedges in (1, 2):
        rules = f"--order 0-6 --diffractions {wedges} --freq 5.9GHz links.rf"
        exact, learned = (measure(f"{search} {rules}", 1).cpu for search in (EXACT, "flowsample"))
        yield row(f"{RECEIVERS} receivers and --diffractions {wedges}: times as fast as pathenum", exact / learned, "")


def street_map(scenes: str) -> Iterator[Row]:
    city = f"scenegen --quiet {scenes}/munich/munich.xml {POST}"
    seconds = measure(f"{city} {AREA} --grid 2 | covmap {STREET} -o map.csv", 1).wall
    yield row("a street map of 400 m at 2 m: s", seconds, "<= 60")
    outdoors = [cell for cell in table("cat map.csv") if cell["indoors"] == "0"]
    cells = [outdoors[k] for k in np.random.default_rng(0).choice(len(outdoors), CELLS, replace=False)]
    Path("cells.csv").write_text("x,y,z\n" + "".join(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in cells))
    if not Path("cells-exact.csv").exists():
        output(f"{city} --links cells.csv | pathcir {STREET} --search exact --force --summary cells-exact.csv")
    exact = column(table("cat cells-exact.csv"), "path_loss_db")
    error = abs(exact + column(cells, "gain_db"))[exact < LOSSES[1]]
    yield row(
        "% of usable outdoor cells within 1.5 dB of their exact links", 100 * float(np.mean(error < 1.5)), ">= 90"
    )


if __name__ == "__main__":
    parts = {"map": street_map, "links": links, "receivers": receivers}
    write_rows("street.csv", (result for name in sys.argv[2:] or parts for result in parts[name](sys.argv[1])))

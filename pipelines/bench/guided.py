"""What the guided sampler gains, and how well it knows what it missed. Usage: guided.py MUNICH CITY...

Writes guided.csv, for links that each have their own transmitter, and cities.csv, for shared ones.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Row, measure, output, table, write_rows

BUDGETS = {
    "learned": (30, 100, 200, 300, 1000, 3000),
    "widest": (300, 1000, 3000, 10000),
    "uniform": (10000, 100000),
}


def own_transmitters(city: str, orders: str, count: int) -> Iterator[Row]:
    """Random links in the middle of the city; those with no path say nothing of a hit rate, and are left out."""
    output(
        f"scenegen {city} --count {4 * count} --seed 3 --area -350,-350,250,250 |"
        " pathenum --reverse --order 0-5 | rfcat --links |"
        f" awk -F, '$10 != 0' | sed -n 1,{count + 1}p | scenegen {city} --links - -o own.rf"
    )
    loading = measure("pathenum --order 0 own.rf")
    searches = [("pathenum", "", "pathenum"), ("pathenum --reverse", "", "pathenum --reverse")]
    searches += [(name, str(b), f"flowsample --policy {name} --budget {b}") for name in BUDGETS for b in BUDGETS[name]]
    done = set()
    for name, budget, search in searches:
        if name in done:
            continue
        cost = measure(f"{search} --order {orders} own.rf -o {'truth' if name == 'pathenum' else 'found'}.rf", 1)
        score = table(f"pathscore truth.rf {'truth' if name == 'pathenum' else 'found'}.rf")[-1]
        if float(score["hit_rate"]) > 0.99:
            done.add(name)
        yield {
            "orders": orders,
            "search": name,
            "budget": budget,
            "hit_rate": score["hit_rate"],
            "share_found": score["share_found"],
            "wall_ms_a_link": 1e3 * (cost.wall - loading.wall) / count,
            "cpu_ms_a_link": 1e3 * (cost.cpu - loading.cpu) / count,
        }


def shared_transmitters(city: str) -> Iterator[Row]:
    output(f"scenegen {city} --count 200 --receivers 100 --seed 4 --area -250,-250,250,250 -o shared.rf")
    exact = measure("pathenum --order 0-5 shared.rf -o truth.rf", 1).wall
    true = np.array([int(link["kept"]) for link in table("validate truth.rf | rfcat --links")])
    for budget in (100, 300, 1500):
        seconds = measure(f"flowsample --order 0-5 --budget {budget} shared.rf -o found.rf", 1).wall
        links = table("validate found.rf | rfcat --links")
        found, left = (np.array([float(link[key]) for link in links]) for key in ("kept", "unexplored"))
        yield {
            "city": Path(city).stem,
            "budget": budget,
            "share_found": float(found.sum() / true.sum()),
            "estimate": float(found.sum() / (found.sum() + left.sum())),
            "mean_error_of_a_link": float(
                np.mean(abs(found / (found + left + 1e-9) - found / np.maximum(true, 1))[true > 0])
            ),
            "seconds": seconds,
            "pathenum_seconds": exact,
        }


if __name__ == "__main__":
    write_rows(
        "guided.csv", (row for case in (("0-5", 30), ("0-8", 6)) for row in own_transmitters(sys.argv[1], *case))
    )
    write_rows("cities.csv", (row for city in sys.argv[1:] for row in shared_transmitters(city)))

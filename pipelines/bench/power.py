"""The sampler that follows power, beside its control and the exact search. Usage: power.py SCENES.

Writes power.csv: error against time for each search, and power-defaults.csv: the default at each frequency.
"""

import sys
from dataclasses import dataclass

from measure import Row, measure, output, table, write_rows

FREQUENCIES = ("0.9GHz", "3.5GHz", "28GHz")
CITY = "--order 0-5 --diffractions 2"
SCORES = ("within_half_db", "strongest_found", "power_error_db", "delay_spread_error_ns", "missing_within_1_db")
EXACT = "pathenum --force --within 30"
SWEEP = {
    "flowsample": [f"flowsample --budget {budget}" for budget in (30, 300, 3000)],
    "flowsample --policy bound": [f"flowsample --policy bound --budget {budget}" for budget in (300, 3000, 30000)],
    "pathenum": ["pathenum --force --within 10", EXACT],
}


@dataclass(frozen=True)
class Case:
    name: str
    scene: str
    rules: str
    links: int  # at each frequency


def trial(case: Case, frequency: str, search: str) -> dict[str, float]:
    """The exact search comes first, since it is the truth. Loading is counted."""
    result = "truth.rf" if search == EXACT else "found.rf"
    cost = measure(f"{search} {case.rules} --freq {frequency} links.rf -o {result}", 1)
    score = table(f"pathscore truth.rf {result}")[-1]
    return {"cpu_s_a_link": cost.cpu / case.links} | {name: float(score[name] or "nan") for name in SCORES}


def main(scenes: str) -> None:
    cases = (
        Case("Munich", f"{scenes}/munich/munich.xml --area -350,-350,250,250", CITY, 10),
        Case("Manhattan", f"{scenes}/manhattan.obj", CITY, 20),
        Case("office", f"{scenes}/office.obj --indoors", "--order 0-8 --diffractions 1 --transmissions 8", 30),
    )
    curves: list[Row] = []
    defaults: list[Row] = []
    for case in cases:
        for seed, frequency in enumerate(FREQUENCIES, 100):
            output(f"scenegen {case.scene} --quiet --count {case.links} --seed {seed} -o links.rf")
            exact, default = (trial(case, frequency, search) for search in (EXACT, "flowsample"))
            gain = exact["cpu_s_a_link"] / default["cpu_s_a_link"]
            defaults.append({"scene": case.name, "frequency": frequency, **default, "times_faster": gain})
            if frequency != "3.5GHz":
                continue
            curves.append({"scene": case.name, "search": "flowsample, by default", **default})
            for name, searches in SWEEP.items():
                for search in searches:
                    result = exact if search == EXACT else trial(case, frequency, search)
                    curves.append({"scene": case.name, "search": name, **result, "command": search})
    write_rows("power.csv", curves)
    write_rows("power-defaults.csv", defaults)


if __name__ == "__main__":
    main(sys.argv[1])

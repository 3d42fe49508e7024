"""The speed and memory targets. Usage: speed.py CITY WEIGHTS.eqx. Writes speed.csv here."""

import sys
from collections.abc import Iterator

from measure import Row, measure, output, row, table, time_ratio, write_rows

MAST = "--tx -110.124,83.985,30 --area -360,-166,140,334"
TAIL = "imgtrace | validate"


def stream_share(pipeline: str) -> float:
    """The CPU time that a stage with no work takes to pass on the stream of each pipe, over the pipeline's own."""
    stages, passing = pipeline.split(" | "), 0.0
    for end in range(1, len(stages)):
        output(f"{' | '.join(stages[:end])} | cat >between.rf")
        passing += measure("relay between.rf | cat").cpu
    return 100 * passing / measure(pipeline).cpu


def rows(city: str, weights: str) -> Iterator[Row]:
    sample = f"flowsample --order 3 --samples 10 --model {weights}"
    paper = f"scenegen --count 3000 --fill 1 | {sample} | {TAIL}"
    yield row("paper's network, order 3, M = 10, 74 triangles: CPU ms a link", measure(paper).cpu / 3, "<= 1")
    rates = table(f"network {weights}")[0]
    yield row("its products: GFLOP/s", float(rates["network"]), "")
    yield row("OpenBLAS's best sgemm: GFLOP/s", float(rates["sgemm"]), "")
    yield row("the network's share of that rate: %", 100 * float(rates["network"]) / float(rates["sgemm"]), ">= 70")
    one, two = (paper.replace(sample, f"{sample} --threads {threads}") for threads in (1, 2))
    yield row("two threads over one", time_ratio(one, two), ">= 1.7")

    canyons = f"scenegen --count 20000 | pathenum | {TAIL}"
    yield row("pathenum, random canyons, orders 0-3: CPU ms a link", measure(canyons).cpu / 20, "<= 0.2")
    distinct = canyons.replace("20000", "20000 --remove facets")
    yield row("and with --remove facets, where no scene repeats", measure(distinct).cpu / 20, "")
    few, many = (
        measure(f"scenegen {city} {MAST} --count {count} | pathenum --order 0-5 | {TAIL}") for count in (1000, 10000)
    )
    yield row("city, 1,000 receivers, orders 0-5: s", few.wall, "<= 5")
    yield row("and MB", few.megabytes, "<= 500")
    yield row("10,000 receivers: times the time", many.wall / few.wall, "<= 10")
    yield row("and times the memory", many.megabytes / few.megabytes, "<= 1.5")
    grid = f"scenegen {city} {MAST} --grid 1 | pathenum | {TAIL} | covmap -o map.png"
    yield row("a 1 m map of 500 m x 500 m, orders 0-3: s", measure(grid).wall, "<= 15")
    yield row("loading the city: s", measure(f"scenegen {city} --quiet --tx 0,0,99 --rx 1,1,99", 5).wall, "<= 0.3")
    for rays in table(f"rays {city}"):
        yield row(f"occlusion, {rays['rays']}: million rays a second", float(rays["ours"]), "")
        yield row("and the share of Embree's rate: %", 100 * float(rays["ours"]) / float(rays["embree"]), ">= 50")

    pipelines = {"the city's map": grid, "the paper's network": paper, "pathenum on random canyons": canyons}
    pipelines["the main pipeline"] = "scenegen | flowsample --quiet | imgtrace | covmap"
    for name, pipeline in pipelines.items():
        yield row(f"packing, compression and pipes in {name}: % of CPU time", stream_share(pipeline), "<= 15")


if __name__ == "__main__":
    write_rows("speed.csv", rows(*sys.argv[1:]))

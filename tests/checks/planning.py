"""A planner's quantities, and netplan. Usage: planning.py CASE."""

import itertools
import json
import math
import re
import sys
from pathlib import Path

import numpy as np
from towns import box, column, friis, ground, near, refused, rows, shell, write

EMPTY = write("empty.xml", "<scene/>")
HEADINGS = "name,x,y,z,azimuth,tilt,power_dbm,frequency_mhz,gain_dbi,beamwidth,vertical_beamwidth,fixed,owner\n"
FREE = "--tilt 0,12 --turn 30"


def quantities():
    """A sends 20 W from 1 km, and B 10 W from 1 km, at 2 GHz, where free space loses 98.468 dB."""
    sites = write("two.csv", "name,x,y,z,power_dbm,frequency_mhz\n", "A,1000,0,9,43,2000\n", "B,-1000,0,9,40,2000\n")

    def cell(options):
        (row,) = rows(f"scenegen -q {EMPTY} --sites {sites} --rx 0,0,9 | covmap -q {options} -o -")
        return {name: float(value) for name, value in row.items() if re.fullmatch(r"[-+.e\d]+", value)}

    lte = cell("--technology lte --per-transmitter --power-threshold=-63.468 --sigma 8")
    near(lte["rsrp_dbm"], -55.468 - 30.792, 0.01)  # 1,200 subcarriers
    near(lte["rsrq_db"], -10.792 - 1.764, 0.01)  # a twelfth, of 1.501 times the power
    near(lte["throughput_mbps"], 18 * 0.6 * math.log2(1 + 1.9945), 0.02)
    near([lte["overlap"], lte["probability"]], [2, 0.8413], 1e-3)  # one standard deviation over
    near([lte["power_dbm_A"], lte["power_dbm_B"]], [-55.468, -58.468], 0.01)
    near(lte["field_v_m"], math.sqrt(30 * 29.953) / 1000, 2e-5)
    near(lte["icnirp_share"], 29.953 / (4e6 * math.pi) / 10, 1e-10)
    near(cell("--technology lte --load 0.5")["sinr_db"], 6.006, 0.01)
    near(cell("--technology lte --load 0")["rsrq_db"], -3.010 - 1.764, 0.01)  # two reference signals in a block
    near(
        cell("--technology lte --uplink-power 0")["uplink_mbps"],
        18 * 0.4 * math.log2(1 + 10 ** ((96.447 - 98.468) / 10)),
        0.02,
    )
    near(cell("--technology nr --bandwidth 100MHz")["rsrp_dbm"], -55.468 - 35.153, 0.01)  # 273 blocks
    near(cell("--technology wifi --load 0")["throughput_mbps"], 234 * 8 * 5 / 6 / 13.6, 0.01)  # 35.5 dB is MCS 9
    refused("give one of", f"scenegen {EMPTY} --sites {sites} --rx 0,0,9 | covmap --technology lte --bandwidth 7MHz")


def feature(name, kind, coordinates, **more):
    return {
        "type": "Feature",
        "properties": {"name": name, **more},
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(name, *features):
    return write(name, json.dumps({"type": "FeatureCollection", "features": features}))


def square(west, south, east, north):
    return [[(west, south), (east, south), (east, north), (west, north), (west, south)]]


def zones():
    areas = collection(
        "zones.geojson",
        feature("=east", "Polygon", square(200, -50, 300, 50)),
        feature("road", "LineString", [(-300, 205), (100, 205)]),
    )
    grid = f"scenegen -q {EMPTY} --origin 48,11 --tx 0,0,9 --area=-300,-300,300,300 --grid 10 --height 9"
    outputs = "--zone-summary zones.csv -o map.csv -o map.png --classes=-50,-40 --crs EPSG:25832 -o map.tif"
    shell(f"{grid} | covmap --freq 2GHz --power 43 --zones {areas} {outputs}")
    east, road = rows("cat zones.csv")
    assert east["zone"].endswith("=east") and float(east["area_m2"]) == 1e4 and float(road["length_m"]) == 400
    near(float(east["power_dbm_p50"]), 43 - friis(252, 2e9), 0.2)
    near(float(road["power_dbm_p95"]), 43 - friis(205, 2e9), 0.2)
    raster = json.loads(shell("gdalinfo -json map.tif"))
    assert "25832" in raster["coordinateSystem"]["wkt"]
    near(raster["cornerCoordinates"]["center"], [649188, 5318236], 15)


def network():
    blocks = [box(f"b{x}{y}", (x, y, 0), (x + 30, y + 30, 14)) for x in (-130, -15, 100) for y in (-130, 60)]
    write("town.obj", ground(lambda x, y: 0, (-250, 250), (-250, 250)), *blocks)
    masts = {"W": (-150, 0), "E": (150, -20), "N": (40, 160)}
    lines = [
        f'{name}{k},{x},{y},25,{120 * k + 20},2,43,2000,16,65,8,{int(name + str(k) == "N0")},"Ltd, {name}"\n'
        for name, (x, y) in masts.items()
        for k in range(3)
    ]
    write("sites.csv", HEADINGS, *lines)
    shell("scenegen -q town.obj --up z --sites sites.csv --grid 12 | pathmap --preset outdoor --no-scatter -o town.rf")
    return rows("cat sites.csv")


def efficiencies(sites):
    cells = rows(f"covmap town.rf --sites {sites} -o -")
    return np.minimum(7.4, np.log2(1 + 10 ** (np.nan_to_num(column(cells, "sinr_db"), nan=-999) / 10))), cells


def limits():
    start = network()
    report = shell(f"netplan town.rf {FREE} --power 37,43 -o best.csv -o plan.png -o plan.html")
    best = rows("cat best.csv")
    assert [row["owner"] for row in best] == [row["owner"] for row in start]
    assert all(0 <= tilt <= 12 for tilt in column(best, "tilt")) and all(
        37 <= dbm <= 43 for dbm in column(best, "power_dbm")
    )
    assert np.all(abs((column(best, "azimuth") - column(start, "azimuth") + 180) % 360 - 180) <= 30 + 1e-6)
    assert all(float(best[6][name]) == float(start[6][name]) for name in ("azimuth", "tilt", "power_dbm"))
    before, after = map(float, re.search(r"efficiency \(b/s/Hz\) +(\S+) +(\S+)", report).groups())
    near([efficiencies("sites.csv")[0].mean(), efficiencies("best.csv")[0].mean()], [before, after], 0.002)
    assert after > before + 0.3 and "did not plan for" in report and "--trust 0.4" in report
    assert shell(f"netplan -q town.rf {FREE} --power 37,43 --threads 1 -o -") == Path("best.csv").read_text()
    shell("netplan town.rf --sites best.csv --tilt 0,12 -o again.csv")
    assert efficiencies("again.csv")[0].mean() >= efficiencies("best.csv")[0].mean()


def choice():
    shell(
        "scenegen -q city --size 240 --layout grid --grid 16 --roofs 20 | "
        "pathmap -q --preset outdoor --no-scatter --freq 3.5GHz -o roofs.rf"
    )
    cells = rows("covmap roofs.rf --power 30 --per-transmitter -o -")
    names = [name for name in cells[0] if name.startswith("power_dbm_")]
    power = 10 ** (np.nan_to_num([column(cells, name) for name in names], nan=-999) / 10)

    def efficiency(picked):
        best = power[list(picked)].max(axis=0)
        return np.minimum(7.4, np.log2(1 + best / (power[list(picked)].sum(axis=0) - best + 10**-10.1))).mean()

    def coverage(picked):
        return np.mean(power[list(picked)].max(axis=0) >= 10**-8)

    def picks(options):
        return [names.index(f"power_dbm_{row['name']}") for row in rows(f"netplan -q roofs.rf {options} -o -")]

    five = picks("--choose 5")
    assert len(names) == 20 and len(five) == 5
    assert efficiency(five) >= 0.99 * max(map(efficiency, itertools.combinations(range(20), 5)))
    few = picks("--cover 85 --power-threshold=-80")
    assert 1 < len(few) < 7 and coverage(few) >= 0.85 > max(
        map(coverage, itertools.combinations(range(20), len(few) - 1))
    )


def goals():
    start = network()
    for goal in ("efficiency", "edge"):
        shell(f"netplan town.rf {FREE} --goal {goal} -o {goal}.csv")
    (mean, cells), (edge, _) = efficiencies("efficiency.csv"), efficiencies("edge.csv")
    assert mean.mean() > edge.mean() and np.percentile(edge, 5) > np.percentile(mean, 5)

    def covered(sites):
        return np.mean(column(efficiencies(sites)[1], "power_dbm") >= -55)

    shell(f"netplan town.rf {FREE} --goal coverage --power-threshold=-55 -o coverage.csv")
    shell(f"netplan town.rf {FREE} --power-threshold=-55 -o floor.csv")
    assert covered("coverage.csv") > covered("sites.csv") and covered("floor.csv") >= covered("sites.csv") - 0.01
    hot = (column(cells, "x") > 100) & (column(cells, "y") > 100)
    shell(
        f"netplan town.rf {FREE} --zones "
        f"{collection('hot.geojson', feature('hot', 'Polygon', square(100, 100, 250, 250)))} -o zone.csv"
    )
    write(
        "traffic.asc",
        "ncols 4\nnrows 4\nxllcorner -300\nyllcorner -300\ncellsize 200\n",
        "0 0 0 0\n0 0 9 0\n",
        "0 0 0 0\n" * 2,
    )
    shell(f"netplan town.rf {FREE} --traffic traffic.asc -o traffic.csv")
    assert all(efficiencies(sites)[0][hot].mean() > mean[hot].mean() + 0.2 for sites in ("zone.csv", "traffic.csv"))
    indoors = column(cells, "indoors") == 1
    shell(f"netplan town.rf {FREE} --floor-area -o indoors.csv")
    assert efficiencies("indoors.csv")[0][indoors].mean() > mean[indoors].mean()
    two = rows(f"netplan -q town.rf {FREE} --max-changes 2 -o -")
    changed = (column(two, "tilt") != column(start, "tilt")) | (
        abs(column(two, "azimuth") - column(start, "azimuth")) > 1e-6
    )
    assert sorted(column(two, "change_order")[changed]) == [1, 2]


def impossible():
    network()
    refused("say what may change", "netplan town.rf")
    refused("--tilt", "netplan town.rf --tilt 9,2")
    refused("only 3 masts", "netplan town.rf --choose 4")
    refused("cannot be met", "netplan town.rf --tilt 0,12 --min-coverage 99 --power-threshold=-30 -o none.csv")
    refused("outside the limits", "netplan town.rf --tilt 5,9 --max-changes 1")
    assert not Path("none.csv").exists()


def python():
    import rayflow

    network()
    prediction = rayflow.read_prediction("town.rf")
    plan = prediction.plan(tilt=(0, 12), turn=30)
    plan.save("python.csv")
    assert rows("cat python.csv") == rows(f"netplan -q town.rf {FREE} -o -")
    sinr = np.nan_to_num(prediction.coverage(plan.sites).sinr, nan=-999)
    near(np.minimum(7.4, np.log2(1 + 10 ** (sinr / 10))).mean(), plan.after.efficiency, 1e-3)
    coverage = prediction.coverage(technology="lte")
    near(coverage.rsrp, coverage.power - 30.792, 0.01)
    coverage.plot(show="throughput")


if __name__ == "__main__":
    globals()[sys.argv[1]]()

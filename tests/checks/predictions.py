"""pathmap, and the maps of its predictions. Usage: predictions.py CASE [FOLDER]."""

import json
import os
import pickle
import sys
from pathlib import Path

import msgpack
import numpy as np
import zstandard
from towns import box, column, friis, ground, hill_town, houses, near, osm, refused, rows, said, shell, write

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "formats"))
import rayflow_stream

HEADINGS = "name,x,y,height,azimuth,tilt,antenna,power_dbm,frequency_mhz\n"
MASTS = [(-8, -8), (-120, -125), (112, 112)]
OUTDOOR = "--preset outdoor"
PREDICTED = f"pathmap {OUTDOOR} | covmap"
SMALL = "--area=-60,-60,60,60 --grid 8"
LARGE = "--area=-140,-140,140,140 --grid 4"  # which is estimated
random = np.random.default_rng(34)


def panel():
    """65 by 7 degrees, with side lobes."""
    off = (np.arange(360) + 180) % 360 - 180
    horizontal = np.minimum(12 * (off / 65) ** 2, 28)
    vertical = np.minimum(-20 * np.log10(abs(np.sinc(off / 7.9)) + 0.02), 34).clip(0)
    cuts = ("".join(f"{angle} {loss:.2f}\n" for angle, loss in enumerate(cut)) for cut in (horizontal, vertical))
    return write("panel.msi", "NAME panel\nGAIN 17 dBi\nHORIZONTAL 360\n{}VERTICAL 360\n{}".format(*cuts))


def table(name, masts=MASTS, antenna="tr38901"):
    lines = (
        f"m{x}_{k},{x},{y},30,{random.uniform(0, 360):.1f},{random.uniform(0, 12):.1f},{antenna},43,2600\n"
        for x, y in masts
        for k in range(2)
    )
    return write(name, HEADINGS, *lines)


def flat_town():
    return f"{osm('town.osm', houses())} --origin 47.3,8.5"


def agree(ours, exact):
    for name, tolerance, share in (("power_dbm", 1, 0.95), ("sinr_db", 1.5, 0.9)):
        close = np.mean(abs(column(ours, name) - column(exact, name)) <= tolerance)
        assert close >= share, f"{name}: {close:.3f}"


def antennas():
    town = flat_town()
    shell(f"scenegen -q {town} --sites {table('first.csv')} {LARGE} | pathmap {OUTDOOR} -o town.rf")
    for antenna, options in (
        (panel(), "--tx-polarization H"),
        ("tr38901", "--tx-array 8x8 --tx-steer 40,-70,1.5 --tx-polarization cross"),
    ):
        sites = table("turned.csv", antenna=antenna)
        exact = rows(f"scenegen -q {town} --sites {sites} {LARGE} | covmap {OUTDOOR} {options} --exact-cells -o -")
        agree(rows(f"covmap town.rf --sites {sites} {options} -o -"), exact)


def corrections():
    calibration = {"format": "rayflow-calibration", "version": 1, "frequency": 2.6e9}
    calibration["kinds_db"] = {"rooftop": 5, "scattering": -4, "diffraction": 3}
    fixed = f"{OUTDOOR} --rx-antenna tr38901 --rx-orientation 70,0,0 --calibration "
    fixed += write("fit.json", json.dumps(calibration))
    town = hill_town()
    shell(f"scenegen -q {town} --sites {table('first.csv', MASTS[:2])} {LARGE} | pathmap -q {fixed} -o town.rf")
    sites = table("turned.csv", MASTS[:2], panel())
    shell(f"scenegen -q {town} --sites {sites} {LARGE} -o links.rf")
    for trust in ("", "--trust 0.5"):
        exact = rows(f"covmap -q links.rf {fixed} {trust} --exact-cells -o -")
        agree(rows(f"covmap -q town.rf --sites {sites} {trust} -o -"), exact)


def joins():
    grid = SMALL if os.environ.get("SANITIZED") else LARGE
    lines = Path(table("all.csv")).read_text().splitlines(keepends=True)
    town, weakest = flat_town(), -np.inf
    for k in range(len(MASTS)):
        write("own.csv", HEADINGS, *lines[1 + 2 * k : 3 + 2 * k])
        shell(f"scenegen -q {town} --sites own.csv {grid} | pathmap {OUTDOOR} --threads {1 + k % 2} -o mast-{k}.rf")
        power = column(rows("cat mast-*.rf | covmap -o -"), "power_dbm")
        assert (power >= weakest).all() and (power > weakest).any()
        weakest = power
    one_run = f"covmap {OUTDOOR}" if grid == LARGE else PREDICTED
    assert shell("covmap mast-*.rf -o -") == shell(f"scenegen -q {town} --sites all.csv {grid} | {one_run} -o -")


def sites():
    links = f"scenegen -q {flat_town()} {SMALL} --sites"
    shell(f"{links} {table('first.csv', MASTS[:2])} | pathmap {OUTDOOR} -o town.rf")
    for masts in (MASTS[:2], MASTS[1:2], MASTS[::-1]):
        changed = table("changed.csv", masts, panel())
        fresh = shell(f"{links} {changed} | {PREDICTED} -o -")
        agree(rows(f"covmap town.rf --sites {changed} -o -"), rows(f"{links} {changed} | covmap {OUTDOOR} -o -"))
        assert shell(f"covmap town.rf --sites {changed} -o -") == fresh
    shell("pathmap town.rf --sites changed.csv -o more.rf && rm panel.msi")
    assert shell("covmap more.rf --sites changed.csv -o -") == fresh
    assert "traced again" in said("covmap town.rf --preset outdoor --order 0-1")


def wood():
    town = osm("wood.osm", [((-260, -300, -100, 300), {"landuse": "forest"}), ((0, 90, 9, 99), {"building": "yes"})])
    town += " --origin 47.3,8.5 --bbox 8.485,47.29,8.515,47.31"
    links = f"scenegen -q {town} --area=-64,-64,64,64 --grid 2 --tx 900,0,30"
    behind = " ".join(f"--tx=-300,{y},18" for y in range(-200, 201, 80))
    alone, together = (rows(f"{links} {more} | covmap -q {OUTDOOR} --freq 3.5GHz -o -") for more in ("", behind))
    assert (column(together, "power_dbm") >= column(alone, "power_dbm")).all()
    assert np.mean(column(together, "server") == 0) > 0.5


def against():
    shell(f"scenegen -q {flat_town()} {SMALL} --sites {table('first.csv')} | pathmap {OUTDOOR} -o town.rf")
    turned = f"covmap town.rf --sites {table('turned.csv')}"
    before, after = (column(rows(f"{command} -o -"), "sinr_db") for command in ("covmap town.rf", turned))
    shell("covmap town.rf --show sinr -o before.npy")
    for truth in ("town.rf", "before.npy"):
        compared = rows(f"{turned} --show sinr --against {truth} -o - -o change.png")
        near(column(compared, "before_sinr_db"), before, 0.011)
        near(column(compared, "change_sinr_db"), after - before, 0.021)
    assert abs(after - before).max() > 3


def reader():
    shell(f"scenegen -q {flat_town()} {SMALL} --tx=-8,-8,30 | pathmap {OUTDOOR} --freq 2GHz -o town.rf")
    with Path("town.rf").open("rb") as file:
        records = list(rayflow_stream.read(file))
    found = [rayflow_stream.directions(record) for record in records if record["type"] == "prediction"]
    each = {key: np.concatenate([part[key] for part in found]) for key in found[0]}
    is_way_in = each["kind"] == rayflow_stream.WAY_IN
    v, h = np.cos(np.radians(30)), np.sin(np.radians(30))
    gain = each["vertical"] * v**2 + each["horizontal"] * h**2
    gain += 2 * np.sqrt(each["vertical"] * each["horizontal"]) * each["correlation"].real * v * h
    sums = [np.bincount(each["receiver"], gain * chosen) for chosen in (is_way_in, ~is_way_in)]
    cells = rows("covmap town.rf --tx-polarization 30 -o -")
    near(10 * np.log10(np.maximum(*sums)), column(cells, "gain_db"), 0.01)
    assert f"a receiver: {len(cells)}\n" in shell("rfcat --info town.rf")
    receivers = next(record for record in records if record["type"] == "receivers")
    assert receivers["indoors"].tolist() == (column(cells, "indoors") > 0).tolist() and is_way_in.any()


def damage():
    links = f"scenegen -q {flat_town()} --tx=-8,-8,30"
    shell(f"{links} {SMALL} | pathmap {OUTDOOR} --freq 2GHz -o town.rf")
    whole = Path("town.rf").read_bytes()
    with Path("town.rf").open("rb") as file:
        records = list(rayflow_stream.unpack(file))
    head, last, end = records[:-2], records[-2], records[-1]
    assert last["type"] == "prediction"
    middle = len(whole) * 3 // 4
    forms = [whole[:middle], whole[:-3], whole[:middle] + bytes([whole[middle] ^ 4]) + whole[middle + 1 :]]
    for damaged in (
        [*head, end],
        [*head, last, last, end],
        [*head, last | {"zenith": last["zenith"][:-2]}, end],
        [*head, last | {"count": b"\xff\xff" + last["count"][2:]}, end],
        [*head, last | {"kind": b"\x09" + last["kind"][1:]}, end],
        [*head, last | {"first": 1}, end],
        [record for record in records if record["type"] != "job"],
        [record for record in records if record["type"] != "receivers"],
    ):
        forms.append(zstandard.compress(b"".join(map(msgpack.packb, damaged))))
    for form in forms:
        Path("bad.rf").write_bytes(form)
        refused("bad.rf", "covmap bad.rf -o bad.csv")
        assert not Path("bad.csv").exists()
    shell(f"{links} --area=-60,-60,60,60 --grid 10 | pathmap {OUTDOOR} --freq 2GHz -o grid.rf")
    refused("covmap: ", "covmap town.rf grid.rf")
    shell(f"{links} {SMALL} | pathmap {OUTDOOR} --order 0-1 --freq 2GHz -o order.rf")
    refused("different options", "covmap town.rf order.rf")


def motion():
    scene = write("hut.obj", box("hut", (0, 0, 0), (9, 9, 6)), ground(lambda x, y: 0, (-60, 60), (-60, 60)))
    times = write("times.csv", "time,object,dx,dy\n0,hut,0,0\n1,hut,-30,-20\n")
    for options in (f"{OUTDOOR} --freq 2GHz", ""):
        refused("several scenes", f"scenegen -q {scene} --motion {times} --tx=-30,5,15 --grid 10 | covmap {options}")


def makefile():
    examples = Path(sys.argv[2])
    text = (examples / "sites.csv").read_text()
    make = f"env -u MAKEFLAGS make -f {examples}/network.mk SITES=sites.csv GRID='--grid 8'"
    for lines, traced in (
        (text, 1),
        (text.replace(",8,", ",2,"), 0),
        (text + "New,48.0003,11.0004,25,0,4,40,2100,iso\n", 1),
    ):
        write("sites.csv", lines)
        assert shell(make).count("pathmap") == traced
        fresh = rows(f"scenegen -q {examples}/block.osm --grid 8 --sites sites.csv | {PREDICTED} -o -")
        assert rows("cat network.csv") == fresh
    assert shell(f"{make} SEARCH='{OUTDOOR} --order 0-2'").count("pathmap") == 2


def cluster():
    links = f"{flat_town()} -q --sites {table('sites.csv')} --area=-40,-140,40,140 --grid 8"
    shell(f"PREDICT='{OUTDOOR}' STRIPS=2 {sys.argv[2]}/parallel.sh set 4 {links}")
    assert shell("covmap set/shard-{3,0,2,1}.rf -o -") == shell(f"scenegen {links} | {PREDICTED} -o -")
    refused("missing", "covmap set/shard-{0,1}.rf")


def upstairs():
    floors = (box(f"floor{k}", (0, 0, 3 * k), (12, 9, 3 * k + 0.2)) for k in range(3))
    house = write("house.obj", *floors, box("wall", (6, 0, 0.2), (6.1, 9, 6), "plasterboard"))
    receivers = [f"--rx {x},{y},4.5" for x, y in ((1.3, 2.1), (8.2, 3.4), (10.4, 7.7))]
    paths = "| pathcir -q --preset indoor --freq 2.4GHz"
    together = rows(f"scenegen -q {house} --tx 2.2,5.1,1 {' '.join(receivers)} {paths}")
    alone = [row for rx in receivers for row in rows(f"scenegen -q {house} --tx 2.2,5.1,1 {rx} {paths}")]
    assert [row["kinds"] for row in together] == [row["kinds"] for row in alone] and len(alone) > 9
    near(column(together, "gain_db"), column(alone, "gain_db"), 1e-3)


def python():
    import rayflow

    scene = rayflow.load(osm("town.osm", houses()), origin=(47.3, 8.5))
    options = {"step": 8, "area": (-60, -60, 60, 60), "preset": "outdoor"}
    prediction = scene.predict(sites=table("sites.csv", MASTS[:2], panel()), **options)
    first = prediction.coverage()
    near(first.sinr, scene.coverage(sites="sites.csv", **options).sinr, 0.2)
    near(prediction.coverage(prediction.sites).sinr, first.sinr, 1e-3)
    near(prediction.powers().max(axis=0), first.power, 1e-3)
    prediction.save("town.rf")
    for turn in range(8):
        sectors = prediction.sites[: random.integers(2, 5)]
        sectors[random.integers(2)][random.choice(["tilt", "azimuth", "power_dbm"])] = random.uniform(0, 40)
        if turn % 3 == 1:
            sectors.append(sectors[0] | {"name": "new", "x": 32.0, "antenna": Path("panel.msi")})
        keywords = [{}, {"trust": 0.5}, {"tx_polarization": "H"}, {"tx_array": (2, 2)}][random.integers(4)]
        used, fresh = (one.coverage(sectors, **keywords) for one in (prediction, rayflow.read_prediction("town.rf")))
        assert np.array_equal(used.sinr, fresh.sinr) and not np.array_equal(used.sinr, first.sinr)
    pickle.loads(pickle.dumps(prediction)).coverage().save("map.csv")
    assert Path("map.csv").read_text() == shell("covmap town.rf -o -")

    wall = write(
        "wall.obj", box("wall", (0, -300, 0), (0.3, 300, 12), "metal"), box("house", (60, -20, 10), (75, 20, 11.9))
    )
    link = {"tx": (-40, 0, 11.9), "rx": (50, 2, 1.5), "preset": "outdoor", "freq": 3.5e9}
    used = rayflow.load(wall)
    solid = used.paths(**link).gain
    thin = rayflow.load(wall).paths(**link, solid_walls=False).gain
    assert np.array_equal(used.paths(**link, solid_walls=False).gain, thin) and not np.array_equal(solid, thin)


def switches():
    import rayflow
    from rayflow._options import Call, options_of

    empty = rayflow.from_arrays(np.zeros((0, 3)), np.zeros((0, 3)))
    near(
        empty.paths((0, 0, 9), (1000, 0, 9), preset="outdoor", freq=60e9, air=False).path_loss_db,
        friis(1000, 60e9),
        0.01,
    )
    scene = rayflow.load(osm("town.osm", houses()), origin=(47.3, 8.5), material={"*": "brick,scattering=0.3"})
    link = {"tx": (-8, -8, 30), "rx": (75, 50, 1.5), "freq": 3.5e9, "preset": "outdoor"}
    kinds = "".join(scene.paths(**link).kinds)
    assert "S" in kinds and "K" in kinds
    assert "S" not in "".join(scene.paths(**link, scatter=False).kinds)
    assert "K" not in "".join(scene.paths(**link, rooftop=False).kinds)
    names = {option.keywords[0] for option in options_of(Call.PATHS) if not option.value}
    for name in names:
        off = scene.paths(**link, **{name: False}).gain
        same = {f"no_{name}": True} if f"no_{name}" in names else {}
        assert np.array_equal(off, scene.paths(**link, **same).gain), name


globals()[sys.argv[1]]()

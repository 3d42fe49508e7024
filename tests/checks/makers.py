"""Antennas, city models, map tags and drive-test logs, as their makers mean them. Usage: makers.py CASE."""

import json
import re
import sys

import numpy as np
from towns import box, column, friis, losses, near, osm, refused, rows, said, shell, write

EMPTY = write("empty.xml", "<scene/>")


def msi_cuts():
    """One beam of a twin-beam panel, whose cuts also disagree at the back."""
    angles = np.arange(360)
    horizontal = np.minimum(12 * (((angles - 25 + 180) % 360 - 180) / 35) ** 2, 33)
    vertical = np.minimum(12 * (((angles - 4 + 180) % 360 - 180) / 9) ** 2, 24)
    cuts = (
        f"{name} 360\n" + "".join(f"{a} {cut[a]:.3f}\n" for a in angles)
        for name, cut in (("HORIZONTAL", horizontal), ("VERTICAL", vertical))
    )
    write("twin.msi", "NAME twin\nGAIN 18 dBi\n", *cuts)
    down, around = np.radians(4), np.radians(angles[::5])
    ring = 500 * np.transpose(
        [np.cos(down) * np.cos(around), -np.cos(down) * np.sin(around), -np.sin(down) + 0 * around]
    )
    write("ring.csv", "rx_x,rx_y,rx_z\n", *("{},{},{}\n".format(*point) for point in ring))
    links, expected = f"{EMPTY} --tx 0,0,0 --links ring.csv", 18 - horizontal[::5]
    near(friis(500, 3.5e9) - losses(links, "--tx-antenna twin.msi"), expected, 0.02)
    mirrored = np.roll(expected[::-1], 1)
    near(friis(500, 3.5e9) - losses(links, "--tx-antenna twin.msi --msi-angles anticlockwise"), mirrored, 0.02)
    write("sites.csv", "x,y,z,azimuth,antenna\n0,0,0,90,twin.msi\n")
    near(
        friis(500, 3.5e9) - losses(f"{EMPTY} --sites sites.csv --msi-angles anticlockwise --links ring.csv"),
        mirrored,
        0.02,
    )


def ports():
    link = f"{EMPTY} --tx 0,0,9 --rx 80,0,9"
    for polarisation in ("VH", "cross"):  # half of the four pairs of ports carry nothing
        near(
            losses(link, f"--tx-polarization {polarisation} --rx-polarization {polarisation}"),
            friis(80, 3.5e9) + 3.0103,
            1e-3,
        )
    assert np.isfinite(losses(link, "--tx-array 64x64"))
    refused("4096 ports", f"scenegen {link} | pathcir --tx-array 64x64 --tx-polarization VH")


def city_model(objects, vertices):
    model = {"type": "CityJSON", "version": "2.0", "transform": {"scale": [1, 1, 1], "translate": [0, 0, 0]}}
    return model | {"CityObjects": objects, "vertices": vertices}


def city_models():
    lines = box("", (0, -5, 0), (10, 5, 8)).splitlines()
    corners = [list(map(int, line.split()[1:])) for line in lines if line.startswith("v ")]
    faces = [[[int(k) + 8 for k in line.split()[1:]]] for line in lines if line.startswith("f ")]
    solid = {"type": "Solid", "lod": "1", "boundaries": [faces]}
    porch = {"type": "MultiSurface", "lod": "2", "boundaries": [[[8, 9, 10]]]}
    corners += [[30, 20, 0], [34, 20, 0], [30, 20, 3]]

    def is_clear(text, name="model.city.json"):
        return np.isfinite(losses(f"{write(name, text)} --tx=-9,0,3 --rx 19,0,3", "--order 0"))[0]

    family = {"hall": {"type": "Building", "geometry": [solid], "children": ["porch"]}}
    family["porch"] = {"type": "BuildingPart", "geometry": [porch], "parents": ["hall"]}
    assert not is_clear(json.dumps(city_model(family, corners)))
    assert is_clear(json.dumps(city_model({"wood": {"type": "PlantCover", "geometry": [solid]}}, corners)))
    sealed = solid | {"semantics": {"surfaces": [{"type": "ClosureSurface"}], "values": [[0, 0, 0, 0, None, None]]}}
    assert is_clear(json.dumps(city_model({"canopy": {"type": "Building", "geometry": [sealed]}}, corners)))
    feature = {"type": "CityJSONFeature", "id": "hall", "CityObjects": family, "vertices": corners}
    assert not is_clear(
        "".join(f"\x1e{json.dumps(part)}\n" for part in (city_model({}, []), feature)), "model.city.jsonl"
    )


def map_tags():
    def house(**tags):
        named = {key.replace("_", ":"): value for key, value in tags.items()}
        return osm("house.osm", [((0, -10, 40, 10), {"building": "yes", **named})]) + " --origin 47.3,8.5"

    for value, material in {"steel": "metal", "aluminium": "metal", "timber_planks": "wood", "bricks": "brick"}.items():
        paths = rows(
            f"scenegen -q {house(height=9, building_material=value)} --tx=-9,2,5 --rx=-9,-2,5 | pathcir --order 1"
        )
        assert material in [path["materials"] for path in paths], value
    assert "moonrock" in said(f"scenegen {house(height=9, building_material='moonrock')}")
    over_garage = house(building_levels=6, building_levels_underground=2, parking="underground")
    assert losses(f"{over_garage} --tx=-9,0,12 --rx 49,0,12", "--order 0")[0] == np.inf
    roof = {"height": 20, "roof_height": 10, "roof_shape": "hipped"}
    over_end = "--tx 12,-30,18.5 --rx 12,30,18.5"
    assert losses(f"{house(**roof)} {over_end}", "--order 0")[0] == np.inf
    assert np.isfinite(losses(f"{house(**roof, roof_orientation='across')} {over_end}", "--order 0"))


def logs():
    write("sites.csv", "name,x,y,z,power_dbm,frequency_mhz\nnorth,0,300,20,40,1800\nsouth,0,-300,20,30,1800\n")
    x = np.linspace(-400, 400, 80)
    level = np.where(np.arange(80) % 2, 30, 40) - friis(np.hypot(x, np.hypot(300, 18)), 1.8e9) - 25
    values = [f"{value:.2f}" for value in level]
    values[:5] = ["-200", "-1", "0", "2147483647", "not available"]
    lines = [f"{x[k]},0,2,-40,{values[k]},{('north', 'south')[k % 2]}\n" for k in range(80)]
    for heading in ("Level", "SS-RSRP", "Serving Cell RSRP (dBm)"):
        write("log.csv", f"x,y,z,RSSI,{heading},Cell\n", *lines)
        report = shell(f"scenegen -q {EMPTY} --sites sites.csv --links log.csv | pathfit --measured log.csv")
        assert "5 have no value" in report
        near(np.array(re.findall(r"offset of \w+: (\S+) dB", report), float), [-25, -25], 0.1)
    one = f"scenegen -q {EMPTY} --tx 0,300,20 --links log.csv | pathfit --freq 1.8GHz --measured"
    assert "names 2 cells" in said(f"{one} log.csv")
    refused("same order", f"{one} {write('sorted.csv', 'x,y,z,RSSI,Level,Cell', chr(10), *lines[::-1])}")
    write("fixes.csv", "lat,lon,Level\n47.301,8.5,-80\n0,0,-81\n47.302,8.5,-82\n")
    links = rows(f"scenegen -q {EMPTY} --origin 47.3,8.5 --tx 0,0,9 --height 2 --links fixes.csv | rfcat --links")
    assert column(links, "link").tolist() == [0, 2]


def options():
    assert "--freq" in said("scenegen --rx 9,1,2 | pathcir --freq 1GHz --freq 2GHz")
    assert "--height" in said("scenegen --grid 50 --height 1 --height 2")
    refused("absent.npy", "sleep 0.1 | covmap --against absent.npy")
    shell("scenegen city --size 100 --count 3 -o towns.rf && pathcir towns.rf --link 1 -o all.glb")
    shell(
        "scenegen city --size 100 --count 3 --shard 1/3 | pathcir --partial --link 1 -o own.glb && cmp all.glb own.glb"
    )


globals()[sys.argv[1]]()

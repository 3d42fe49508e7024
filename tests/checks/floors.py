"""Layers, floors and floor plans. Usage: floors.py CASE."""

import json
import sys
import zipfile
from pathlib import Path

import numpy as np
from planning import collection, feature
from towns import column, degrees, friis, losses, near, osm, refused, rows, said, shell, write

OFFICE = Path(__file__).parents[2] / "pipelines/examples/office.geojson"
LAYERS = (
    "--layer outer*=brick,0.3 --layer partitions=plasterboard,0.1 --layer doors=wood,0.04 --layer windows=glass,0.008"
)
STRAIGHT = "--reflections 0 --transmissions 3 --freq 2.4GHz"


def town():
    tags = {"building": "yes", "height": 16, "building:levels": 4}
    return (
        osm("town.osm", [((20, -20, 60, 20), tags), ((-60, -20, -20, 20), {"building": "yes", "height": 6.5})])
        + " --origin 47.3,8.5"
    )


def layers():
    grid, search = f"scenegen -q {town()} --tx 0,50,25 --area=-80,-40,80,40 --grid 8", "--preset outdoor --freq 2GHz"
    shell(
        f"{grid} --heights 1.5,30 | "
        f"covmap {search} -o both.csv -o both.npy -o both.tif -o both.kmz -o both.html -o both.png"
    )
    cells, gains = rows("cat both.csv"), np.load("both.npy")
    assert gains.shape == (2, 10, 20)
    for layer, height in enumerate((1.5, 30)):
        shell(f"{grid} --height {height} | covmap {search} -o one.npy")
        assert np.array_equal(np.load("one.npy"), gains[layer])
        near(column(cells, "z")[column(cells, "layer") == layer], height, 1e-6)
        near(
            float(shell(f"gdallocationinfo -valonly -b {layer + 1} both.tif 3 9")),
            10 * np.log10(gains[layer, 0, 3]),
            1e-3,
        )
    assert all(f"SINR at 2 GHz, {z} m".encode() in zipfile.ZipFile("both.kmz").read("doc.kml") for z in (1.5, 30))
    stored = rows(f"{grid} --heights 1.5,30 | pathmap {search} | covmap -o -")
    near(column(stored, "gain_db"), column(cells, "gain_db"), 0.05)


def levels():
    scene, search = f"{town()} --tx 0,50,25", "--preset outdoor --freq 2GHz"
    cells = rows(
        f"scenegen -q {scene} --floors --area=-80,-40,80,40 --grid 8 | pathmap {search} | "
        "covmap --floor-summary floors.csv -o -"
    )
    x, z = column(cells, "x"), column(cells, "z")
    assert set(z[x == 36]) == {1.5, 5.5, 9.5, 13.5} and set(z[x == -36]) == {1.5, 4.5} and set(z[x == 4]) == {1.5}
    assert sorted(column(rows("cat floors.csv"), "layer")) == [0, 0, 1, 1, 2, 3]
    points = rows(f"scenegen -q {scene} --facades 5 | covmap {search} -o -")
    outside = np.maximum(abs(abs(column(points, "x")) - 40), abs(column(points, "y"))) - 20
    near(outside, 0.5, 0.05)
    assert set(column(points, "z")) == {1.5, 6.5, 11.5} and not column(points, "indoors").any()
    under = f"{town()} --tx 40,1,20 --rx 41,1,13.5 --rx 41,1,9.5"
    down = np.array([6.5, 10.5])
    inside = (down - 4) * np.hypot(1, down) / down
    expected = friis(np.hypot(1, down), 2e9) + np.array([13, 26]) + 0.5 * inside
    near(losses(under, "--buildings traditional --reflections 0 --transmissions 1 --freq 2GHz"), expected, 0.05)


def slab(material, thickness):
    wall = write("wall.obj", "usemtl it\nv -9 0 -9\nv 9 0 -9\nv 9 0 9\nv -9 0 9\nf 1 2 3 4\n")
    return losses(f"{wall} --up z --material it={material},{thickness} --tx 0,-1,0 --rx 0,1,0", STRAIGHT)[0]


def through(plan, *places):
    write(
        "across.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n", *(f"{x},{y - 1},{z},{x},{y + 1},{z}\n" for x, y, z in places)
    )
    return losses(f"{plan} --links across.csv", STRAIGHT)


def drawing(name, lines):
    """A DXF file in millimetres."""
    codes = ["0", "SECTION", "2", "HEADER", "9", "$INSUNITS", "70", "4", "0", "ENDSEC", "0", "SECTION", "2", "ENTITIES"]
    for layer, *ends in lines:
        codes += ["0", "LINE", "8", layer]
        for code, value in zip(("10", "20", "11", "21"), ends, strict=True):
            codes += [code, str(1000 * value)]
    return write(name, "\n".join([*codes, "0", "ENDSEC", "0", "EOF", ""]))


def plans():
    office = f"{OFFICE} {LAYERS} --storeys 2"
    brick, board, wood, glass = (
        slab(*wall) for wall in (("brick", 0.3), ("plasterboard", 0.1), ("wood", 0.04), ("glass", 0.008))
    )
    places = (5, 0, 1.5), (3, 0, 1.5), (3, 0, 0.5), (4, 6, 1.5), (1.5, 6, 1.5), (1.5, 6, 2.5), (1.5, 6, 4.5)
    near(through(office, *places), [brick, glass, brick, board, wood, board, wood], 0.01)
    near(losses(f"{office} --tx 3,3,2 --rx 3,3,4", STRAIGHT), slab("concrete", 0.2), 0.01)
    listed = said(f"scenegen {OFFICE} --draw plan.png")
    assert (
        all(name in listed for name in ("outer walls", "partitions", "doors", "windows")) and Path("plan.png").exists()
    )
    rings = [(-half, -half, 8 + half, 5 + half) for half in (0.12, -0.12)]
    lines = [
        ("A-WALL", *side)
        for w, s, e, n in rings
        for side in ((w + 0.02, s, e, s), (e, s, e, n), (e, n, w, n), (w, n, w, s))
    ]
    plan = drawing("room.dxf", [*lines, ("A-FURN", 1, 0.6, 7, 0.6)])
    near(through(plan, (4, 0, 1.5)), slab("brick", 0.24), 0.01)
    refused("no number", f"scenegen {write('bad.geojson', OFFICE.read_text().replace('[0, 6]', '[null, 6]'))} {LAYERS}")
    refused("A-FURN", f"scenegen {plan} --layer absent=brick,0.1")


def in_town():
    alone = through(f"{OFFICE} {LAYERS}", (5, 0, 1.5), (3, 0, 1.5))
    near(through(f"{town()} {OFFICE} {LAYERS} --building-at 10,80,180", (5, 80, 1.5), (7, 80, 1.5)), alone, 0.01)
    plan = json.loads(OFFICE.read_text())
    for line in plan["features"]:
        line["geometry"]["coordinates"] = [degrees(x, y + 60) for x, y in line["geometry"]["coordinates"]]
    near(
        through(f"{town()} {write('placed.geojson', json.dumps(plan))} {LAYERS}", (5, 60, 1.5), (3, 60, 1.5)),
        alone,
        0.02,
    )
    outside = rows(
        f"scenegen -q {town()} placed.geojson {LAYERS} --tx 0,0,25 --rx 3,63,1.5 | "
        "covmap -q --preset outdoor --freq 2GHz -o -"
    )
    assert outside[0]["indoors"] == "1" and float(outside[0]["gain_db"]) > -110


def access_points():
    shell(
        f"scenegen -q {OFFICE} {LAYERS} --storeys 2 --floors --grid 3 --ceilings 10 | "
        "pathmap --preset indoor --order 0-3 --diffractions 0 --no-scatter --freq 5.2GHz -o office.rf"
    )
    picked = rows("netplan -q office.rf --cover 95 --power-threshold=-55 -o - | tee best.csv")
    cells = rows("covmap office.rf --sites best.csv -o -")
    assert {int(z // 3) for z in column(picked, "z")} == {0, 1} and len(picked) <= 6
    assert np.mean(column(cells, "power_dbm") >= -55) >= 0.95


def estimate():
    shell(f"scenegen -q {OFFICE} {LAYERS} --storeys 2 --floors --grid 1.2 --tx 9,7,2.6 -o links.rf")
    search = "--preset indoor --freq 5.2GHz"
    assert "estimated: yes" in shell(f"covmap links.rf {search} -o map.csv --power-threshold=-70")
    cells = rows("cat map.csv")[::9]
    write("cells.csv", "x,y,z\n", *("{x},{y},{z}\n".format(**cell) for cell in cells))
    exact = losses(f"{OFFICE} {LAYERS} --storeys 2 --tx 9,7,2.6 --links cells.csv", search)
    assert np.mean(abs(exact + column(cells, "gain_db")) < 1.5) >= 0.9


def warsaw():
    import rayflow

    mesh = rayflow.load(f"{sys.argv[2]}/ble.obj")
    corners, names = mesh.vertices[mesh.triangles], mesh.materials_of(np.arange(len(mesh.triangles)))
    feet = [
        (name, three[three[:, 2] < 1, :2].tolist())
        for name, three in zip(names, corners, strict=True)
        if np.ptp(three[:, 2]) > 1
    ]
    plan = collection(
        "flat.geojson",
        *(feature("", "LineString", line, layer="wall " + name) for name, line in feet if len(line) == 2),
    )
    rules = " ".join(
        f"--layer 'wall {name}={name.split('_', 1)[1].split('.')[0]},0.1'" for name in {name for name, _ in feet}
    )
    table = f"{sys.argv[2]}/ble.csv"
    survey = rows(f"cat {table}")
    error = column(survey, "power_dbm") + losses(
        f"{plan} {rules} --storey-height {corners[..., 2].max()} --links {table}", "--preset indoor --freq 2.44GHz"
    )
    groups = np.array([row["group"] for row in survey])
    assert (
        np.std(np.concatenate([error[groups == group] - error[groups == group].mean() for group in set(groups)])) < 4.4
    )


if __name__ == "__main__":
    globals()[sys.argv[1]]()

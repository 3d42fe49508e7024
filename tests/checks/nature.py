"""Hills, interiors, trees and air, against their standards. Usage: nature.py CASE [SHARED]."""

import sys

import numpy as np
from towns import LIGHT, box, column, friis, ground, hill_town, losses, near, osm, rows, said, shell, write

OUTDOOR = "--preset outdoor --freq 3.5GHz"
EMPTY = write("empty.xml", "<scene/>")


def knife_edge(v):
    """ITU-R P.526, equation 31."""
    return 6.9 + 20 * np.log10(np.sqrt((v - 0.1) ** 2 + 1) + v - 0.1)


def hills():
    ridge = write("ridge.obj", ground(lambda x, y: max(0, 120 - abs(x) / 5), range(-1600, 1601, 200), (-900, 0, 900)))
    link = f"{ridge} --tx=-1500,7,20 --rx 1500,7,20"
    edge = knife_edge(100 * np.sqrt(2 / (LIGHT / 9e8) * 2 / 1500))
    bullington = edge + (1 - np.exp(-edge / 6)) * (10 + 0.02 * 3)
    near(losses(link, "--preset outdoor --freq 900MHz") - friis(3000, 9e8), bullington, 3.5)
    assert losses(link, "--transmissions 3 --freq 900MHz")[0] == np.inf
    sea = write("sea.obj", ground(lambda x, y: 0, (-25000, 25000), (-500, 500)))
    far = f"{sea} --origin 54,7 --tx=-20000,0,12 --rx 20000,0,3"
    assert losses(far, "--preset outdoor --freq 900MHz")[0] > friis(40000, 9e8) + 25


def entry():
    hall = write("hall.obj", ground(lambda x, y: 0, (-300, 300), (-300, 300)), box("hall", (0, -60, 0), (80, 60, 20)))
    link = f"{hall} --tx=-200,0,10 --rx 4,0,10 --rx 10,0,10"
    for hertz, facades in {9e8: (10.6, 18.6), 3.5e9: (12.7, 27.5), 28e9: (17.8, 35.0)}.items():
        for kind, facade in zip(("traditional", "efficient"), facades, strict=True):
            loss = losses(link, f"--order 1 --reflections 0 --transmissions 1 --buildings {kind} --freq {hertz}")
            near(loss - friis([204, 210], hertz), [facade + 2, facade + 5], 0.1)
    cells = rows(f"scenegen -q {hill_town()} --tx 0,0,30 --tx-above ground --grid 12 | covmap {OUTDOOR} -o -")
    assert column(cells, "indoors").sum() > 100 and np.isfinite(column(cells, "gain_db")).all()


def air_and_rain():
    link = f"{EMPTY} --tx 0,0,9 --rx 1000,0,9"
    for gigahertz, loss in {28: 0.102, 60: 14.78, 140: 0.923, 300: 5.25}.items():
        near(losses(link, f"--air --freq {gigahertz}GHz") - friis(1000, gigahertz * 1e9), loss, 0.01 * loss)
    level = "--tx-polarization H --rx-polarization H"
    near(losses(link, f"--rain 25 --freq 28GHz {level}") - friis(1000, 28e9), 4.62, 0.03)
    near(losses(link, "--freq 60GHz"), friis(1000, 60e9), 1e-3)


def trees():
    wood = osm("wood.osm", [((-15, -50, 15, 50), {"natural": "wood"})])
    link = f"{wood} --origin 47.3,8.5 --tx=-60,0,5 --rx 60,0,5 --rx 0,0,5"
    rate, limit, depth = 0.7, 1.37 * 3500**0.42, np.array([30, 15])
    near(
        losses(link, "--order 0 --vegetation") - friis([120, 60], 3.5e9), limit * -np.expm1(-rate * depth / limit), 0.1
    )
    near(
        losses(link, "--order 0 --foliage-rate 1 --foliage-limit 9") - losses(link, "--order 0"),
        9 * -np.expm1(-depth / 9),
        0.1,
    )
    near(losses(link, "--order 0"), friis([120, 60], 3.5e9), 1e-3)


def trust():
    link = f"{EMPTY} --tx 0,0,9 --rx 900,0,9"
    reference = 13.54 + 39.08 * np.log10(900) + 20 * np.log10(3.5) - 0.6 * (9 - 1.5)
    near(losses(link, "--trust 0.4"), 0.4 * friis(900, 3.5e9) + 0.6 * reference, 0.01)
    assert "--trust 0.4" in said(f"scenegen {osm('low.osm', [((0, 0, 9, 9), {'building': 'yes'})])}")


def reciprocity():
    for seed, (preset, count) in enumerate({"outdoor": 30, "indoor": 3, "street": 3}.items()):
        town = hill_town(seed)
        places = "--area=-110,-110,110,110 --tx-height 2,30", "--area=-70,-70,70,70 --tx-height 2,6 --indoors"
        ends = [rows(f"scenegen -q {town} {where} --count {count} --seed {seed} | rfcat --links") for where in places]
        pairs = [(a, b) for a, b in zip(ends[0], ends[0][1:] + ends[0][:1], strict=True)] + list(
            zip(*ends, strict=True)
        )
        points = [([a[f"tx_{axis}"] for axis in "xyz"], [b[f"rx_{axis}"] for axis in "xyz"]) for a, b in pairs]
        lines = [tx + rx for tx, rx in points] + [rx + tx for tx, rx in points]
        write("links.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n", *(",".join(line) + "\n" for line in lines))
        there, back = np.split(losses(f"{town} --links links.csv", f"--preset {preset} --freq 2GHz"), 2)
        assert np.isfinite(there).mean() > 0.5 and (np.isfinite(there) == np.isfinite(back)).all()
        near(there[np.isfinite(there)], back[np.isfinite(there)], 0.1)


def passivity():
    """What reaches a sphere round a transmitter is no more than it sent, whatever lies inside."""
    count, radius = 200, 400
    up = 1 - (2 * np.arange(count) + 1) / count
    turn = np.arange(count) * np.pi * (3 - np.sqrt(5))
    sphere = radius * np.transpose([np.sqrt(1 - up**2) * np.cos(turn), np.sqrt(1 - up**2) * np.sin(turn), up])
    write("sphere.csv", "rx_x,rx_y,rx_z\n", *("{},{},{}\n".format(*point) for point in sphere))
    for seed, material in enumerate(["1.02,0", "metal", "glass", "concrete"]):
        random = np.random.default_rng(seed)
        slope = ground(lambda x, y: x / 4 - 12, (-40, 0, 40), (-40, 40), "wall")
        corners = [(-9, -8, -6), *random.uniform((12, -30, -12), (30, 20, -8), (2, 3))]
        scene = write(
            "walls.obj", slope, *(box(f"b{k}", low, np.add(low, 15), "wall") for k, low in enumerate(corners))
        )
        tx = "--tx=0,0,0" if seed % 2 else "--tx=-15,3,8"
        for preset in ("outdoor", "indoor", "street"):
            loss = losses(
                f"{scene} --material wall={material} {tx} --links sphere.csv", f"--preset {preset} --freq 3.5GHz"
            )
            share = np.mean(10 ** ((friis(radius, 3.5e9) - loss) / 10))
            assert share < 1.05, (material, preset, share)


def edges():
    wall = write("wall.obj", box("wall", (-0.15, -200, -200), (0.15, 200, 5)))
    for z in (5.01, 4.99):
        cell = rows(f"scenegen -q {wall} --tx=-30,0,{z} --rx 30,0,{z} | covmap {OUTDOOR} --coherent -o -")
        near(-column(cell, "gain_db") - friis(60, 3.5e9), 6, 1.5)
    link = "--tx=-8,0,0 --rx 3,0,0"
    sheet = write("sheet.obj", "usemtl metal\nv 0 -99 -99\nv 0 1 -99\nv 0 1 99\nv 0 -99 99\nf 1 2 3 4\n")
    for thickness in (0.0005, 0.002):
        panel = write("panel.obj", box("panel", (0, -99, -99), (thickness, 1, 99), "metal"))
        near(
            losses(f"{panel} {link}", "--order 0-2 --diffractions 2"),
            losses(f"{sheet} {link}", "--diffractions 1"),
            1.5,
        )
    solid = write("solid.obj", box("wall", (0, -99, -99), (0.3, 99, 99)))
    slab = f"{sheet} --material metal=concrete,0.3 --tx=-8,-50,0 --rx 3,-50,0"
    through = "--preset indoor --diffractions 0 --scatter 0 --freq 3.5GHz"
    near(losses(f"{solid} {link}", through), losses(slab, through), 0.1)


def scattered_fields():
    wall = write("wall.obj", "usemtl concrete\nv 0 -30 0\nv 0 30 0\nv 0 30 20\nv 0 -30 20\nf 1 2 3 4\n")
    step = LIGHT / 3.5e9 / 40
    write("route.csv", "rx_x,rx_y,rx_z\n", *(f"12,{k * step},1.5\n" for k in range(400)))
    paths = rows(f"scenegen -q {wall} --tx 40,9,8 --links route.csv | pathcir --scatter 0.6 --baseband")
    paths = [path for path in paths if path["kinds"] == "S"]
    field = np.zeros(400, complex)
    np.add.at(field, column(paths, "link").astype(int), column(paths, "gain_re") + 1j * column(paths, "gain_im"))
    assert abs(np.vdot(field[1:], field[:-1])) > 0.98 * np.linalg.norm(field[1:]) * np.linalg.norm(field[:-1])
    assert any(
        path["kinds"] == "S"
        for path in rows(f"scenegen -q {wall} --tx 40,9,8 --rx=-5,0,2 | pathcir --scatter 0.6 --transmissions 1")
    )


def pruning():
    link, crossed = "--tx=-30,2,12 --rx 25,-3,1.5", "--diffractions 1 --rx-polarization H"
    near(losses(link, f"{crossed} --within 25"), losses(link, crossed), 0.3)
    shell(f"scenegen {link} | pathenum --diffractions 1 --within 25 --freq 28GHz -o pruned.rf")
    assert "pruned" in said("pathcir pruned.rf --rx-polarization H")
    assert "GHz" in said("pathcir pruned.rf --freq 1GHz")
    assert not said("pathcir pruned.rf")


def real_profile():
    folder = f"{sys.argv[2]}/answers/terrain"
    for frequency in ("100MHz", "900MHz", "3.5GHz"):
        table = f"{folder}/{frequency}.csv"
        error = losses(f"{folder}/profile.obj --links {table}", f"--preset outdoor --freq {frequency}")
        error -= column(rows(f"cat {table}"), "loss_db")
        print(frequency, error.mean(), error.std())
        assert abs(error.mean()) < 0.2 and error.std() < 0.1


globals()[sys.argv[1]]()

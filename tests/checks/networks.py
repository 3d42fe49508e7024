"""Sites, objects that move, and maps that are estimated. Usage: networks.py CASE."""

import json
import sys
from pathlib import Path

import numpy as np
from towns import (
    LIGHT,
    box,
    column,
    friis,
    ground,
    hill_town,
    houses,
    losses,
    near,
    osm,
    refused,
    rows,
    said,
    shell,
    write,
)

EMPTY = write("empty.xml", "<scene/>")
HEADINGS = "name,x,y,height,azimuth,tilt,antenna,power_dbm,frequency_mhz\n"


def sites():
    table = "Transmitter;X;Y;Z;Azimuth (°);Mechanical Downtilt (°);Max Power (dBm);Frequency (MHz);Antenna\r\n"
    table += "A;0;0;9;0;0;43,5;1800;tr38901\r\nB;0;0;9;90;0;40;1800;tr38901\r\nC;0;0;9;90;0;30;900;tr38901\r\n"
    Path("sites.csv").write_bytes(table.encode("cp1252"))
    links = f"{EMPTY} --sites sites.csv --rx 0,100,9 --rx 100,0,9 --rx 100,0,9"
    aside = 12 * (90 / 65) ** 2
    expected = friis(100, np.repeat([1.8e9, 1.8e9, 9e8], 3)) - 8 + aside * np.array([0, 1, 1, 1, 0, 0, 1, 0, 0])
    near(losses(links), expected, 0.01)
    near(losses(links, "--tx-antenna iso --freq 2GHz"), friis(100, 2e9), 0.01)
    cells = rows(f"scenegen -q {links} | covmap --noise=-200 -o -")
    assert column(cells, "server").tolist() == [0, 1, 1]
    near(column(cells, "sinr_db"), [3.5 + aside, aside - 3.5, aside - 3.5], 0.01)
    assert "describe 2 transmitters" in said("scenegen --grid 40 | covmap --freq 2GHz --power 30 --power 40")
    refused("sites.csv:2", f"scenegen {EMPTY} --sites {write('sites.csv', HEADINGS, 'A,0,0,9,0,0,absent,30,900')}")


def site_of(*lines, scene=f"{EMPTY} --origin 48,11"):
    records = shell(f"scenegen -q {scene} --sites {write('sites.csv', *lines)} --rx 5,5,1 | rfcat").splitlines()
    return next(record for record in map(json.loads, records) if "sites" in record)["sites"][0]


def units():
    for lines in (
        ["x,y,z,power,frequency,tilt\n", "km,cm,ft,W,GHz,rad\n", "0.1,250,100,20,3.5,0.1\n"],
        ["x_km,y (cm),z_ft,power_mw,frequency_hz,tilt_rad\n", "0.1,250,100,20000,3500000000,0.1\n"],
        ["x,y,z,Power (dBW),freq_khz,tilt\n", "100,2.5,30.48,13.0103,3500000,5.72958\n"],
    ):
        site = site_of(*lines)
        near([site[key] for key in ("x", "y", "z", "power", "pitch")], [100, 2.5, 30.48, 43.0103, 5.72958], 1e-4)
        assert site["frequency"] == 3.5e9
    for lines in (["X,Y,z\n", "11.010000,48.000000,30\n"], ["X,Y,z\n", "deg,deg,m\n", "11.01,48,30\n"]):
        near(site_of(*lines)["x"], 746.25, 0.1)
    assert site_of("x,y,z\n", "11,48,30\n")["x"] == 11
    link = f"{write('van.obj', box('van', (20, -5, 0), (22, 5, 4), 'metal'))} --tx 0,0.5,2 --rx 0,-0.5,2"
    times = write("times.csv", "time (ms),object,Δx,Δy\n", "1700000000000,van,0,0\n", "1700000001000,van,3,0\n")
    paths = rows(f"scenegen -q {link} --motion {times} | pathcir --order 1 --freq 3GHz")
    near(column(paths, "length_m"), np.hypot([40, 46], 1), 1e-4)
    near(column(paths, "doppler_hz"), -2 * 3 * 3e9 / LIGHT, 0.03)
    for gap, row in (("power", "tr38901,9,"), ("antenna", ",9,40"), ("azimuth", "tr38901,,40")):
        write("gap.csv", "x,y,z,antenna,azimuth,power_dbm\n", "0,0,9,tr38901,0,40\n", f"0,0,9,{row}\n")
        assert f"no {gap}" in said(f"scenegen {EMPTY} --sites gap.csv --rx 5,5,1")


def logs():
    table = write("sites.csv", "x,y,z,cell_id,pci\n", "0,90,30,501,7\n", "0,-90,30,502,8\n")
    head = "x,y,Cellname,servingCell,eci,pci,rsrp,ss_rsrp\n"
    cells = ((501, 7), (502, 8), (999, 7), (501, 7))
    write("log.csv", head, *(f"{k},9,,true,{eci},{pci},-80,\n" for k, (eci, pci) in enumerate(cells)))
    links = rows(f"scenegen -q {EMPTY} --sites {table} --links log.csv --height 1.5 | pathcir --summary -")
    assert [(link["rx_x"][0], link["transmitter"]) for link in links] == [("0", "0"), ("1", "1"), ("3", "0")]
    write("log.csv", "x,y,rsrp,ss_rsrp\n", *(f"{20 * k},{k * k},{-70 - k},\n" for k in range(1, 41)))
    fit = f"scenegen -q {EMPTY} --tx 0,0,30 --links log.csv --height 1.5 | pathfit --freq 2GHz --measured log.csv"
    assert "rows: 40, of which 0" in shell(fit)
    write("log.csv", Path("log.csv").read_text(), "9,9,,-80\n")
    refused("ss_rsrp", fit)


def tilts():
    """Receivers 100 m off and 6 degrees down: in front, at the side and behind."""
    level, drop = 100 * np.cos(np.radians(6)), 100 * np.sin(np.radians(6))
    around = " ".join(f"--rx={x * level},{y * level},{-drop}" for x, y in ((0, 1), (1, 0), (0, -1)))
    for name, own in (("level", 0), ("down", 6)):
        vertical = (f"{angle} {min(30, (min(angle, 180 - angle) - own) ** 2 / 3)}\n" for angle in range(-90, 270))
        write(f"{name}.msi", "GAIN 10 dBi\nHORIZONTAL 1\n0 0\nVERTICAL 360\n", *vertical)

    def gains(columns, values, options=""):
        table = write("sites.csv", f"x,y,z,antenna,{columns}\n", f"0,0,0,{values}\n")
        return friis(100, 3.5e9) - losses(f"{EMPTY} --sites {table} {around}", options)

    for columns, values in (
        ("electrical_tilt", "level,6"),
        ("electrical_tilt", "down,6"),
        ("electrical_tilt", "down,0"),
        ("total_tilt,electrical_tilt", "down,6,6"),
        ("total_tilt", "down,6"),
        ("total_tilt,tilt", "level,6,0"),
    ):
        near(gains(columns, values), 10, 0.01)
    near(gains("tilt", "level,6")[::2], [10, -20], 0.01)
    near(gains("electrical_tilt", "iso,6", "--tx-array 8x1"), 10 * np.log10(8), 0.01)
    azimuth = (np.arange(0, 361, 10) + 180) % 360 - 180
    np.save("closed.npy", np.tile(-abs(azimuth) / 6, (19, 1)))
    near(losses(f"{EMPTY} --tx 0,0,0 --rx=86.6025,-50,0", "--tx-antenna closed.npy"), friis(100, 3.5e9) + 5, 0.01)


def buried():
    slope = write("slope.obj", ground(lambda x, y: 500 + x / 9, (-90, 90), (-90, 90)))
    assert "under the ground" in said(f"scenegen {slope} --tx 0,0,530 --rx 9,9,1.5")
    assert "under the ground" in said(f"scenegen {slope} --tx 0,0,530 --grid 9 --height 1.5")
    assert not said(f"scenegen {slope} --tx 0,0,530 --grid 9 --height 1.5 --rx-above ground")
    refused("its own file", "scenegen --grid 40 | covmap -o map.csv --summary map.csv")


def roles():
    parts = (
        ground(lambda x, y: x / 5, (-90, 90), (-90, 90)),
        box("house", (0, 0, 0), (9, 9, 12)),
        box("oak", (-9, -4, 0), (-3, 4, 9)),
    )
    link = f"{write('yard.obj', *parts)} --tx=-30,0,4 --rx=-1,0,4"
    found = rows(f"scenegen -q {link} --role oak=vegetation | rfcat --objects")
    assert {row["name"]: row["role"] for row in found} == {"ground": "ground", "house": "building", "oak": "vegetation"}
    assert losses(link, "--order 0")[0] == np.inf
    near(losses(f"{link} --role oak=vegetation", "--order 0"), friis(29, 3.5e9), 1e-3)


def motion():
    scene = write("road.obj", box("van", (20, -5, 0), (22, 5, 4), "metal"), box("post", (-30, 40, 0), (-29, 41, 4)))
    link = f"{scene} --tx 0,0.5,2 --rx 0,-0.5,2"
    for table in (
        "time,object,dx,dy\n0,van,0,0\n1,van,3,0\n2,van,6,0\n",
        "t;name;x;y\n2;van;27;0\n0;van;21;0\n1,0;post;-29;40\n",
    ):
        paths = rows(f"scenegen -q {link} --motion {write('times.csv', table)} | pathcir --order 1 --freq 3GHz")
        assert column(paths, "link").tolist() == [0, 1, 2]
        near(column(paths, "length_m"), np.hypot([40, 46, 52], 1), 1e-4)
        near(column(paths, "doppler_hz"), -2 * 3 * 3e9 / LIGHT, 0.03)
    shell(f"scenegen -q {link} --motion times.csv | pathcir -o times.npz")
    assert np.load("times.npz")["scene"].tolist() == [0, 1, 2]
    refused('no object is named "bus"', f"scenegen {link} --motion {write('bad.csv', table.replace('post', 'bus'))}")
    refused("two rows", f"scenegen {link} --motion {write('bad.csv', table.replace('2;van', '0;van'))}")


def network():
    masts = [(0, 0), (-120, -120), (110, 120)]
    lines = (f"m{x}_{turn},{x},{y},30,{turn},6,tr38901,43,2600\n" for x, y in masts for turn in (0, 120, 240))
    shell(
        f"scenegen -q {hill_town()} --sites {write('sites.csv', HEADINGS, *lines)} "
        "--area=-140,-140,140,140 --grid 4 -o net.rf"
    )


def estimates():
    network()
    estimated, exact = (rows(f"covmap net.rf --preset outdoor {switch} -o -") for switch in ("", "--exact-cells"))
    assert estimated != exact
    for name, tolerance, share in (("power_dbm", 1, 0.95), ("sinr_db", 1.5, 0.9)):
        assert np.mean(abs(column(estimated, name) - column(exact, name)) <= tolerance) >= share, name
    write("cells.csv", "rx_x,rx_y,rx_z\n", *(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in exact[::97]))
    links = losses(f"{hill_town()} --sites sites.csv --links cells.csv", "--preset outdoor").reshape(9, -1)
    near(43 - links.min(axis=0), column(exact[::97], "power_dbm"), 0.02)


def far_masts():
    lines = (f"m{x},{x},{x // 20},25,0,0,iso,43,2600\n" for x in range(-875, 900, 250))
    sites = write("sites.csv", HEADINGS, *lines)
    town = f"scenegen -q city --layout grid --seed 5 --size 2000 --crop=-1000,-130,1000,130 --sites {sites}"
    shell(f"{town} --tx-above roof --area=-990,-100,990,100 --grid 6 -o row.rf")
    estimated = rows("covmap row.rf --preset outdoor -o -")
    write("cells.csv", "x,y,z\n", *("{x},{y},{z}\n".format(**cell) for cell in estimated[::7]))
    exact = rows(f"{town} --tx-above roof --links cells.csv | covmap --preset outdoor --exact-cells -o -")
    assert (column(estimated[::7], "gain") != column(exact, "gain")).any()
    for name, tolerance, share in (("power_dbm", 1, 0.95), ("sinr_db", 1.5, 0.9)):
        assert np.mean(abs(column(estimated[::7], name) - column(exact, name)) <= tolerance) >= share, name
    strips = [rows(f"covmap row.rf --preset outdoor --shard {k}/2 --threads 1 -o -") for k in range(2)]
    assert strips[0] + strips[1] == estimated


def low_transmitter():
    """Its links start at their receivers: it is in the street under the cells, or indoors."""
    town = f"{osm('town.osm', houses())} --origin 47.3,8.5 --area=-64,-64,64,64 --grid 2"
    for antennas in ("--tx 1,1,1 --height 9", "--tx=-20,-20,3"):
        shell(f"scenegen -q {town} {antennas} -o low.rf")
        estimated = rows("covmap -q low.rf --preset outdoor --freq 2GHz -o -")[::7]
        write("cells.csv", "rx_x,rx_y,rx_z\n", *(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in estimated))
        links = f"town.osm --origin 47.3,8.5 {antennas.split(' --height')[0]} --links cells.csv"
        error = losses(links, "--preset outdoor --freq 2GHz") + column(estimated, "gain_db")
        assert np.mean(abs(error) <= 1) >= 0.95, f"{antennas}: {np.mean(abs(error) <= 1)}"


def strips():
    network()
    whole = shell("covmap net.rf --preset outdoor -o -")
    assert whole == shell("covmap net.rf --preset outdoor --threads 1 -o -")
    parts = [shell(f"covmap net.rf --preset outdoor --shard {k}/3 -o -").splitlines() for k in range(3)]
    assert parts[0] + parts[1][1:] + parts[2][1:] == whole.splitlines()


def streets():
    post = f"{hill_town()} --terrain-error 0.1 --tx 0,0,6 --tx-above ground"
    assert "--preset street" in said(
        "scenegen -q town.osm --origin 47.3,8.5 --tx 0,20,5 --rx 40,40,2 | pathcir --preset outdoor"
    )
    shell(f"scenegen -q {post} --area 30,-20,62,116 --grid 4 -o street.rf")
    options = "--preset street --search learned --freq 3.5GHz"
    assert "search: learned" in shell(f"covmap street.rf {options} -o map.csv --sinr-threshold 0")
    cells = rows("cat map.csv")
    parts = [rows(f"covmap street.rf {options} --shard {k}/2 --threads 1 -o -") for k in range(2)]
    assert parts[0] + parts[1] == cells
    some = [cell for cell in cells if cell["indoors"] == "0"][::12]
    write("cells.csv", "rx_x,rx_y,rx_z\n", *(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in some))
    links = rows(f"scenegen -q {post} --links cells.csv | pathcir {options} --summary -")
    assert {link["search"] for link in links} == {"learned"} and (column(links, "missing_db") < 1).all()
    shell(f"scenegen -q {post} --links cells.csv | pathenum -q --preset street --freq 3.5GHz --force -o exact.rf")
    shell(f"pathmap street.rf {options} -o predicted.rf")
    for antenna in ("", "--tx-antenna tr38901 --tx-orientation 200,0,0"):
        exact = rows(f"pathcir -q exact.rf {antenna} --summary -")
        estimated = [cell for cell in rows(f"covmap predicted.rf {antenna} -o -") if cell["indoors"] == "0"][::12]
        assert "search" not in exact[0], "pathenum has sampled"
        assert np.mean(abs(column(exact, "path_loss_db") + column(estimated, "gain_db")) < 1.5) >= 0.9
    assert rows("scenegen --rx 9,1,2 | pathcir --preset street --order 0-3 --summary -")[0]["search"] == "exact"


def behind_a_sector():
    """The cells see the post, but the sector looks away from them, at some towers."""
    corners = [(-120 - 25 * (k % 3) + 4 * np.sin(7 * k), 25 * (k // 3 - 3.5) + 5 * np.cos(5 * k)) for k in range(24)]
    towers = (box(f"tower{k}", (x, y, 0), (x + 12, y + 12, 18), "metal") for k, (x, y) in enumerate(corners))
    write("square.obj", ground(lambda x, y: 0, (-300, 300), (-300, 300)), *towers)
    post, street = "scenegen -q square.obj --tx 0,0,6", "--preset street --freq 3.5GHz"
    sector = "--tx-antenna tr38901 --tx-orientation 180,0,0"
    cells = rows(f"{post} --area 20,-32,84,32 --grid 4 | pathmap {street} --search learned | covmap {sector} -o -")[::7]
    write("cells.csv", "x,y,z\n", *(f"{cell['x']},{cell['y']},{cell['z']}\n" for cell in cells))
    exact = rows(f"{post} --links cells.csv | pathcir {street} --search exact --force {sector} --summary -")
    error = column(exact, "path_loss_db") + column(cells, "gain_db")
    assert np.mean(abs(error) < 1.5) >= 0.9


globals()[sys.argv[1]]()

"""Sites, objects that move, and maps that are estimated. Usage: networks.py CASE."""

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
    shell(
        f"scenegen -q city --layout grid --seed 5 --size 2000 --crop=-1000,-130,1000,130 --area=-990,-100,990,100 "
        f"--grid 6 --sites {write('sites.csv', HEADINGS, *lines)} --tx-above roof -o row.rf"
    )
    estimated, exact = (rows(f"covmap row.rf --preset outdoor {switch} -o -") for switch in ("", "--exact-cells"))
    assert estimated != exact
    for name, tolerance, share in (("power_dbm", 1, 0.95), ("sinr_db", 1.5, 0.9)):
        assert np.mean(abs(column(estimated, name) - column(exact, name)) <= tolerance) >= share, name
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
    assert np.mean(abs(column(links, "path_loss_db") + column(some, "gain_db")) < 1.5) >= 0.9
    assert rows("scenegen --rx 9,1,2 | pathcir --preset street --order 0-3 --summary -")[0]["search"] == "exact"


globals()[sys.argv[1]]()

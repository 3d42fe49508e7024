"""The ns-3 module against the library. Usage: ns3.py CHECK FOLDER, where the folder has its programs."""

import csv
import subprocess
import sys

import numpy as np
import rayflow

FREQUENCY, OFFSET = 3.5e9, 7e6


def table(program, *arguments):
    text = subprocess.run(
        [f"{sys.argv[2]}/{program}", *arguments], stdout=subprocess.PIPE, text=True, check=True
    ).stdout
    return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(text.splitlines())]


def wifi():
    rows = table("wifi", "order=0-2", "diffractions=1")
    places = [f"--rx={row['x']},{row['y']},{row['z']}" for row in rows]
    command = (
        f"scenegen --tx=-40,0,6 {' '.join(places)} | "
        "pathcir --freq 5.18e9 --order 0-2 --diffractions 1 --summary links.csv"
    )
    subprocess.run(command, shell=True, check=True)
    with open("links.csv") as file:
        expected = [float(row["path_loss_db"] or 1000) for row in csv.DictReader(file)]
    assert np.allclose([row["path_loss_db"] for row in rows], expected, atol=2e-3), (rows, expected)
    assert rows[0]["packets"] == 10 and rows[-1]["packets"] == 0, rows


def hold(rows, scene_at):
    assert [row["traces"] for row in rows] == [1, 1, 1, 2, 2]
    arrays = {"tx_array": (2, 4), "tx_orientation": (20, 0, 0), "rx_array": (1, 2), "rx_orientation": (160, 0, 0)}
    for row in rows:
        traced, velocity = int(row["time"]), np.array([1, 0.25, 0])
        ends, age = ((-30, 1, 12), np.array([20, -2, 1.5]) + traced * velocity), row["time"] - traced
        for names, antennas, frequency in ((["down", "up"], arrays, FREQUENCY + OFFSET), (["fading"], {}, FREQUENCY)):
            paths = scene_at(traced).paths(*ends, freq=FREQUENCY, rx_velocity=velocity, **antennas)
            field = (paths.gain * np.exp(2j * np.pi * (paths.doppler * age - frequency * paths.delay))).sum()
            assert all(abs(row[name] - 20 * np.log10(abs(field))) < 0.02 for name in names), (
                row,
                20 * np.log10(abs(field)),
            )
        assert abs(row["delay"] - paths.delay.min()) < 1e-9
    assert abs(rows[0]["fading"] - rows[2]["fading"]) > 0.1, rows


def spectrum():
    hold(table("spectrum"), lambda _: rayflow.load("canyon"))


def objects():
    scene = rayflow.load("canyon")
    hold(
        table("spectrum", "building*"),
        lambda time: scene.moved({"building*": (0, 0.75 * time, 0)}).with_velocities({"building*": (0, 0.75, 0)}),
    )


globals()[sys.argv[1]]()

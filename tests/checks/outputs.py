"""Checks of the files that covmap and pathcir write. Usage: outputs.py CASE [ARGUMENT...]."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.image import imread


def table(command):
    text = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], stdout=subprocess.PIPE, text=True, check=True
    ).stdout
    rows = list(csv.DictReader(text.splitlines()))
    assert rows, command
    words = ("points", "materials", "facets", "status", "kinds", "kind")
    return {key: np.array([row[key] if key in words else float(row[key] or "nan") for row in rows]) for key in rows[0]}


def names(name):
    materials = {row["materials"] for row in csv.DictReader(Path("evil.csv").read_text().splitlines())}
    assert materials == {"plasterboard", "'" + name}, materials
    scene = json.loads(Path("evil.jsonl").read_text().splitlines()[1])
    assert scene["materials"][1]["name"] == name
    assert json.loads(Path("evil/params.json").read_text())["materials"]["material_1"]["name"] == name


def paper_gain():
    links = "scenegen --grid 4 | pathenum"
    paths, cells = table(f"{links} | rfcat --csv"), table(f"{links} | covmap -o - -o map.npy -o map.png")
    expected = np.bincount(paths["link"].astype(int), paths["length_m"] ** -2, len(cells["gain"]))
    np.testing.assert_allclose(cells["gain"], expected, rtol=1e-6)
    np.testing.assert_allclose(np.load("map.npy"), expected.reshape(31, 47), rtol=1e-6)
    assert (cells["x"][1] - cells["x"][0], cells["y"][47] - cells["y"][0]) == (4, 4)
    inside = (abs(cells["x"]) < 15) & (cells["y"] > 10) & (cells["y"] < 37)
    assert cells["indoors"][inside].all() and not cells["indoors"][abs(cells["y"]) < 8].any()
    pixels = np.round(255 * imread("map.png")[..., :3]).astype(int) @ [1 << 16, 1 << 8, 1]
    grey, red = np.mean(pixels == 0xB4B4B4), np.sum(pixels == 0xE8202A)
    assert 0.1 < grey < 0.23 and 40 < red < 400, (grey, red)


def residuals():
    table("scenegen --grid 4 | pathenum -o truth.rf; covmap truth.rf -o truth.npy -o -")
    rough = "scenegen --grid 4 | pathenum --order 0-1 | covmap"
    truth = np.load("truth.npy").ravel()
    for source in ("truth.rf", "truth.npy"):
        cells = table(f"{rough} --against {source} -o - -o residuals.png")
        lit, both = truth > 0, cells["gain"] > 0
        np.testing.assert_allclose(cells["residual"][lit], 1 - cells["gain"][lit] / truth[lit], atol=2e-6)
        decibels = 10 * np.log10(truth[both] / cells["gain"][both])
        np.testing.assert_allclose(cells["residual_db"][both], decibels, atol=1e-4)
        summary = subprocess.run(f"{rough} --against {source}", shell=True, capture_output=True, text=True, check=True)
        assert f"RMSE: {np.sqrt(np.mean(decibels**2)):.4f} dB" in summary.stdout
        assert f"truth only: {np.sum(lit & ~both)}\n" in summary.stdout


def servers():
    places, powers = ["0,0,32", "60,2,12", "-70,-3,9"], [30, 36, 20]
    one = "scenegen --grid 6 --tx {} | covmap --freq 2GHz --power {} -o -"
    each = np.nan_to_num(
        [10 ** (table(one.format(*pair))["power_dbm"] / 10) for pair in zip(places, powers, strict=True)]
    )
    cells = table(one.format(" --tx ".join(places), "1W --power 36dBm --power 100mW --noise -90"))
    lit, best = each.max(0) > 0, each.max(0)
    assert set(cells["server"][lit]) == {0, 1, 2} and np.isnan(cells["server"][~lit]).all()
    np.testing.assert_array_equal(cells["server"][lit], each.argmax(0)[lit])
    np.testing.assert_allclose(
        cells["sinr_db"][lit], 10 * np.log10((best / (each.sum(0) - best + 1e-9))[lit]), atol=1e-3
    )


def channel_files():
    rows = table(
        "scenegen --tx 0,0,32 --tx 40,1,9 --grid 20 | pathcir --freq 923MHz -o - -o c.npz --summary s.csv --deepmimo dm"
    )
    data, links = np.load("c.npz"), table("cat s.csv")
    assert data["frequency"] == 923e6 and data["points"].shape == (data["order"].sum(), 3)
    np.testing.assert_allclose(data["a"], rows["gain_re"] + 1j * rows["gain_im"], rtol=1e-6)
    np.testing.assert_allclose(data["tau"], rows["delay_ns"] * 1e-9, rtol=1e-7)
    np.testing.assert_allclose(np.degrees(data["phi_r"]), rows["phi_r_deg"], atol=1e-4)
    np.testing.assert_array_equal(np.repeat(data["link"], data["paths"]), rows["link"])
    assert (data["paths"] == 0).any() and np.isinf(data["path_loss_db"][data["paths"] == 0]).all()
    for link in np.flatnonzero(data["paths"] > 1):
        power, delay = (values[data["path_link"] == link] for values in (abs(data["a"]) ** 2, data["tau"] * 1e9))
        spread = np.sqrt(np.cov(delay, aweights=power, bias=True))
        expected = [-10 * np.log10(power.sum()), spread, 10 * np.log10(power.max() / (power.sum() - power.max()))]
        found = [links[key][link] for key in ("path_loss_db", "rms_delay_spread_ns", "k_factor_db")]
        np.testing.assert_allclose(found, expected, atol=1e-3)
        tx, rx = divmod(link, 70)
        matrix = {key: np.load(f"dm/{key}_t000_tx{tx:03}_r001.npy") for key in ("power", "delay", "inter", "rx_pos")}
        strongest = np.argsort(-power, kind="stable")
        np.testing.assert_allclose(matrix["power"][rx, : len(power)], 10 * np.log10(power[strongest]))
        np.testing.assert_allclose(matrix["delay"][rx, : len(power)], delay[strongest] * 1e-9)
        np.testing.assert_array_equal(matrix["rx_pos"][rx], data["rx"][link])
        assert np.isnan(matrix["power"][rx, len(power) :]).all() and set(matrix["inter"][rx, : len(power)]) <= {
            0,
            1,
            11,
            111,
        }


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])

"""Channels against textbook formulas, and against Sionna RT. Usage: physics.py CASE."""

import sys
from pathlib import Path

import numpy as np
from outputs import table

LIGHT = 299792458.0
Path("empty.xml").write_text("<scene/>")
Path("ground.obj").write_text("v -900 -900 0\nv 900 -800 0\nv 0 900 0\nusemtl soil\nf 1 2 3\n")


def gains(rows):
    return rows["gain_re"] + 1j * rows["gain_im"]


def friis():
    rows = table("scenegen empty.xml --tx 1,2,3 --rx 31,42,3 --rx 1,2,-7 | pathcir --freq 2.4GHz")
    np.testing.assert_allclose(abs(gains(rows)), LIGHT / 2.4e9 / (4 * np.pi * np.array([50, 10])), rtol=1e-6)
    np.testing.assert_allclose(rows["delay_ns"], np.array([50e9, 10e9]) / LIGHT, rtol=1e-7)
    angles = [rows[key][0] for key in ("theta_t_deg", "phi_t_deg", "theta_r_deg", "phi_r_deg")]
    np.testing.assert_allclose(angles, [90, 53.1301, 90, -126.8699], atol=1e-4)


def antennas():
    def gain(options):
        return table(f"scenegen empty.xml --tx 0,0,0 --rx 100,0,0 | pathcir {options}")["gain_db"][0]

    plain = gain("")
    for options, expected in {
        "--tx-antenna dipole": 1.7609,
        "--rx-antenna hw-dipole": 2.1564,
        "--tx-antenna dipole --tx-orientation 0,60,0": 1.7609 - 6.0206,
        "--tx-antenna tr38901": 8,
        "--tx-antenna tr38901 --tx-orientation 32.5,0,0": 5,
        "--tx-antenna tr38901 --tx-orientation 0,32.5,0": 5,
        "--rx-antenna tr38901": -22,
        "--rx-antenna tr38901 --rx-orientation 180,0,0": 8,
        "--tx-orientation 0,0,45": -3.0103,
        "--tx-orientation 0,0,90 --rx-polarization H": 0,
    }.items():
        assert abs(gain(options) - plain - expected) < 1e-3, options
    assert not gain("--rx-polarization H") > plain - 200


def two_rays():
    """Thick ground with a little loss is a half space. At 24 m, the angle is Brewster's for a permittivity of 4."""
    distance = np.array([3, 10, 24, 60, 400])
    receivers = " ".join(f"--rx {d},0,2" for d in distance)
    links = f"scenegen ground.obj --material soil=4,1e-4,10000 --tx 0,0,10 {receivers} | pathenum --order 0-1"
    wavelength, direct, bounced = LIGHT / 1e9, np.hypot(distance, 8), np.hypot(distance, 12)
    eta, cosine = 4 - 1e-4j / (2e9 * np.pi * 8.8541878e-12), 12 / bounced
    root = np.sqrt(eta - 1 + cosine**2)
    for polarisation, near in (("V", eta * cosine), ("H", cosine)):
        options = f"--freq 1GHz --tx-polarization {polarisation} --rx-polarization {polarisation}"
        reflection = (near - root) / (near + root)
        a = gains(table(f"{links} | pathcir {options}"))
        np.testing.assert_allclose(a[1::2] / a[::2], reflection * direct / bounced, atol=1e-6)
        assert (abs(a[5] / a[4]) < 1e-3) == (polarisation == "V")
        rays = np.array([1 / direct, reflection / bounced]) * wavelength / (4 * np.pi)
        fields = rays * np.exp(-2j * np.pi * np.array([direct, bounced]) / wavelength)
        np.testing.assert_allclose(
            table(f"{links} | covmap {options} -o -")["gain"], (abs(rays) ** 2).sum(0), rtol=1e-5
        )
        coherent = table(f"{links} | covmap {options} --coherent -o -")["gain"]
        np.testing.assert_allclose(coherent, abs(fields.sum(0)) ** 2, rtol=1e-5)
        baseband = gains(table(f"{links} | pathcir {options} --baseband"))
        np.testing.assert_allclose(abs(baseband[::2] + baseband[1::2]) ** 2, coherent, rtol=1e-5)


def reciprocity():
    def channel(tx, rx):
        one = f"--tx {tx[0]} --rx {rx[0]} | pathenum --order 0-4 | pathcir --freq 28GHz"
        for end, antenna in (("tx", tx), ("rx", rx)):
            one += f" --{end}-antenna {antenna[1]} --{end}-polarization {antenna[2]} --{end}-orientation {antenna[3]}"
        rows = table("scenegen " + one)
        return gains(rows)[np.argsort(rows["length_m"])]

    a, b = ("-12,3,21", "tr38901", "V", "20,10,35"), ("14,-2.5,1.5", "dipole", "H", "-70,25,10")
    assert len(channel(a, b)) > 10
    np.testing.assert_allclose(channel(a, b), channel(b, a), rtol=1e-6)


def sionna():
    """The values are from pipelines/peers/compare_sionna.py --fixture."""
    expected = table(f"cat {Path(__file__).parents[1]}/fixtures/sionna.csv")
    for frequency in (3.5e9, 28e9):
        rows = table(f"scenegen --tx -12.5,3,21 --rx 34,-2.5,1.5 | pathenum | pathcir --freq {frequency}")
        ours, theirs = np.argsort(rows["delay_ns"]), expected["frequency"] == frequency
        ratio = gains(rows)[ours] / gains(expected)[theirs]
        assert abs(20 * np.log10(abs(ratio))).max() < 0.05 and abs(np.angle(ratio, deg=True)).max() < 1
        for key, tolerance in (("delay_ns", 0.01), *((f"{a}_{e}_deg", 0.05) for a in ("theta", "phi") for e in "tr")):
            np.testing.assert_allclose(rows[key][ours], expected[key][theirs], atol=tolerance)


if __name__ == "__main__":
    globals()[sys.argv[1]]()

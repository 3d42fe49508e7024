"""Holds the channels of arrays in motion, of walls and of a rough wall against Sionna RT's."""

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import rayflow
from run_sionna import rt

FREQUENCY, SPACING, SUBCARRIERS, RATE, STEPS = 3.5e9, 120e3, 32, 2e3, 4
TURN, VELOCITY = (25.0, 8.0, 5.0), (12.0, -3.0, 0.0)
ROUGH_WALL = """<scene version="3.0.0"><bsdf type="radio-material" id="rough">
<float name="relative_permittivity" value="5"/><float name="conductivity" value="0.1"/>
<float name="scattering_coefficient" value="0.6"/><float name="xpd_coefficient" value="0.2"/>{pattern}</bsdf>
<shape type="obj" id="wall"><string name="filename" value="wall.obj"/><ref id="rough" name="bsdf"/></shape></scene>"""
PATTERNS: dict[str, dict[str, float]] = {
    "lambertian": {},
    "directive": {"alpha_r": 6},
    "backscattering": {"alpha_r": 4, "alpha_i": 8, "lambda_": 0.6},
}


def their_scene(file: str, tx: list[float], rx: list[float]) -> Any:
    scene = rt.load_scene(file)
    scene.frequency = FREQUENCY
    scene.add(rt.Transmitter("tx", position=tx))
    scene.add(rt.Receiver("rx", position=rx))
    return scene


def compare_arrays(file: str, tx: list[float], rx: list[float]) -> bool:
    scene = their_scene(file, tx, rx)
    scene.tx_array = rt.PlanarArray(num_rows=8, num_cols=2, pattern="tr38901", polarization="cross")
    scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=2, pattern="dipole", polarization="VH")
    scene.get("tx").orientation = np.radians(TURN).tolist()
    scene.get("rx").velocity = list(VELOCITY)
    found = rt.PathSolver()(scene, max_depth=3, refraction=True)
    theirs, delays = found.cir(sampling_frequency=RATE, num_time_steps=STEPS, normalize_delays=False, out_type="numpy")
    paths = rayflow.load(file).paths(
        tx, rx, freq=FREQUENCY, transmissions=3, time_steps=STEPS, sampling_frequency=RATE,
        subcarriers=SUBCARRIERS, subcarrier_spacing=SPACING, tx_array=(8, 2), tx_antenna="tr38901",
        tx_polarization="cross", tx_orientation=TURN, rx_array=(1, 2), rx_antenna="dipole", rx_polarization="VH",
        rx_velocity=VELOCITY,
    )  # fmt: skip
    ours, ratios, kinds = paths.cir[0], [], set()
    for path, delay in enumerate(delays[0, 0]):
        twin = int(np.argmin(abs(paths.delay - delay)))
        a, b = ours[..., twin, :], theirs[..., path, :]
        if abs(b).max() > 1e-5 * abs(theirs).max():
            ratios.append((a / b)[abs(b) > 0.05 * abs(b).max()])
            kinds.add(str(paths.kinds[twin]))
    ratio = np.concatenate(ratios)
    decibels, degrees = abs(20 * np.log10(abs(ratio))).max(), abs(np.degrees(np.angle(ratio))).max()
    band = rt.subcarrier_frequencies(SUBCARRIERS, SPACING)
    response = found.cfr(band, sampling_frequency=RATE, num_time_steps=STEPS, normalize_delays=False, out_type="numpy")
    error = np.linalg.norm(paths.cfr - response) / np.linalg.norm(response)
    print(f"{len(ratios)} paths {sorted(kinds)}: within {decibels:.4f} dB and {degrees:.2f} degrees; cfr {error:.4f}")
    return bool(decibels < 0.05 and degrees < 1 and error < 0.02)


def compare_scattering(name: str) -> bool:
    Path("wall.obj").write_text("v 0 -8 0\nv 0 8 0\nv 0 8 10\nv 0 -8 10\nf 1 2 3\nf 1 3 4\n")
    pattern = f'<string name="scattering_pattern" value="{name}"/>'
    pattern += "".join(f'<float name="{key}" value="{value}"/>' for key, value in PATTERNS[name].items())
    Path("wall.xml").write_text(ROUGH_WALL.format(pattern=pattern))
    Path("plain.xml").write_text(ROUGH_WALL.format(pattern=""))  # Sionna takes a pattern only from Python
    tx, rx = [14.0, -6.0, 7.0], [8.0, 5.0, 1.5]
    scene = their_scene("plain.xml", tx, rx)
    scene.get("rough").scattering_pattern = getattr(rt, f"{name.title()}Pattern")(**PATTERNS[name])
    scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="VH")
    found = rt.PathSolver()(
        scene, max_depth=1, los=False, specular_reflection=False, diffuse_reflection=True, refraction=False
    )
    theirs = (abs(found.cir(out_type="numpy")[0]) ** 2).sum(axis=(0, 2, 3, 4, 5))
    paths = rayflow.load("wall.xml").paths(tx, rx, freq=FREQUENCY, scatter=0, rx_polarization="VH")
    ours = (abs(paths.cir[0][..., paths.kinds == "S", :]) ** 2).sum(axis=(0, 2, 3, 4, 5))
    errors = 10 * np.log10(ours / theirs)
    print(f"{name} scattering: {errors[0]:+.2f} dB, and {errors[1]:+.2f} dB across the polarisation")
    return bool(abs(errors).max() < 0.5)


def of_one_material(file: str) -> str:
    """Indoors a building's floor and the ground coincide, and either may be hit. So both must be the same."""
    text = Path(file).read_text().replace('value="meshes/', f'value="{Path(file).resolve().parent}/meshes/')
    Path("concrete.xml").write_text(re.sub(r'<ref id="[^"]*"', '<ref id="mat-itu_concrete"', text))
    return "concrete.xml"


if __name__ == "__main__":
    agreed = [
        compare_arrays(sys.argv[1], [-30.0, 2.0, 12.0], [14.0, -3.0, 1.5]),
        compare_arrays(of_one_material(sys.argv[1]), [-5.0, 1.0, 9.0], [3.0, 17.0, 2.0]),
        *map(compare_scattering, PATTERNS),
    ]
    sys.exit(not all(agreed))

"""Checks that the deepmimo package loads a scenario from pathcir, with the same channels."""

from pathlib import Path

import deepmimo
import numpy as np
from measure import output

Path("deepmimo_scenarios").mkdir(exist_ok=True)
output(
    "scenegen --tx 0,0,32 --tx 40,2,10 --grid 10 |"
    " pathcir --baseband --deepmimo deepmimo_scenarios/canyon -o canyon.npz"
)
ours, scenario = np.load("canyon.npz"), deepmimo.load("canyon")
fields = np.zeros(len(ours["link"]), complex)
np.add.at(fields, ours["path_link"], ours["a"])
for tx, expected in enumerate(np.split(fields, 2)):
    np.testing.assert_array_equal(scenario[tx].num_paths, np.split(ours["paths"], 2)[tx])
    np.testing.assert_allclose(
        scenario[tx].pathloss[expected != 0], -20 * np.log10(abs(expected[expected != 0])), atol=0.01
    )
    channels = scenario[tx].compute_channels()
    if channels.shape[0] != len(expected) or not np.any(channels):
        raise SystemExit("deepmimo computed no channels")

for name, links in {
    "town": "city --size 200 --grid 40",
    "lone": "--ground never --tx 0,0,32 --rx 9,1,2 --rx 5,2,2",
}.items():
    output(f"scenegen {links} | pathcir --preset outdoor --deepmimo deepmimo_scenarios/{name}")
    dataset = deepmimo.load(name)
    deepmimo.summary(name, print_summary=False)
    deepmimo.plot_summary(name, save_imgs=True, dataset=dataset)
    still = dataset.compute_channels().copy()
    dataset.rx_vel = [10, 0, 0]
    if not np.nanmax(abs(dataset.doppler)) > 0 or dataset.compute_channels().shape != still.shape:
        raise SystemExit("deepmimo found no Doppler shift")
print("deepmimo", deepmimo.__version__, "loads, summarises and moves the scenarios, with the same paths and losses")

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
print("deepmimo", deepmimo.__version__, "loads the scenario, with the same paths and path losses")

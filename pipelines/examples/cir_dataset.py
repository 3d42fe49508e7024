"""Feeds traced channels to Sionna PHY's CIRDataset, and checks the result. Needs `pip install sionna`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import rayflow
from sionna.phy.channel import CIRDataset, cir_to_ofdm_channel, subcarrier_frequencies

LINKS, BATCH, STEPS, SUBCARRIERS, SPACING = 200, 8, 14, 64, 30e3

# Each link is one example, with a base station and a phone of its own.
random = np.random.default_rng(0)
stations = random.uniform((-40, -5, 10), (40, 5, 30), (LINKS, 3))
phones = random.uniform((-40, -5, 1.5), (40, 5, 1.5), (LINKS, 3))
paths = rayflow.load("canyon").paths(
    stations, phones, paired=True, freq=3.5e9, tx_array=(4, 2), rx_velocity=(10, 0, 0),
    time_steps=STEPS, sampling_frequency=SPACING, subcarriers=SUBCARRIERS, subcarrier_spacing=SPACING,
)  # fmt: skip
gains, delays = paths.link_cir


def examples() -> Iterator[tuple[Any, Any]]:
    """Sionna's axes are rx, its port, tx, its port, path and time. It wants no negative delay in the spare places."""
    for gain, delay in zip(gains, delays, strict=True):
        yield gain[None, :, None].astype(np.complex64), delay.clip(0)[None, None].astype(np.float32)


_, rx_ports, tx_ports, most_paths, _ = gains.shape
channel = CIRDataset(examples, BATCH, 1, rx_ports, 1, tx_ports, most_paths, STEPS)
responses = np.array(cir_to_ofdm_channel(subcarrier_frequencies(SUBCARRIERS, SPACING), *channel()))[:, 0, :, 0]

# Sionna may shuffle the examples, so each is held against the nearest of ours.
error = max(abs(paths.link_cfr - one).max(axis=(1, 2, 3, 4)).min() / abs(one).max() for one in responses)
print(f"a batch of shape {responses.shape} is within {error:.1e} of link_cfr")
assert error < 1e-3

"""Prints tests/fixtures/muon.txt: the weights after five steps of optax's Muon from zero.

The layers are those of the paper's network at order 2 and width 3. Needs optax.
"""

import numpy as np
import optax

LAYERS = [(9, 6), (6, 6), (6, 3), (3, 6), (6, 6), (6, 3), (6, 6), (12, 6), (6, 6), (6, 1)]
SHAPES = [shape for inputs, outputs in LAYERS for shape in ((inputs, outputs), (outputs,))]
SIZES = [int(np.prod(shape)) for shape in SHAPES]


def tensors(flat):
    """Weights are stored (out, in), as the paper's code has them."""
    parts = np.split(flat.astype(np.float32), np.cumsum(SIZES)[:-1])
    return [part.reshape(shape).T for part, shape in zip(parts, SHAPES, strict=True)]


index = np.arange(sum(SIZES))
parameters = tensors(0.0 * index)
muon = optax.contrib.muon(learning_rate=0.01)
state = muon.init(parameters)
for step in range(1, 6):
    updates, state = muon.update(tensors(np.sin(index * index + 3 * index * step + step)), state, parameters)
    parameters = optax.apply_updates(parameters, updates)
for tensor in parameters:
    print(*(f"{value:.7f}" for value in np.ravel(tensor.T)))

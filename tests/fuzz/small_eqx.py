"""Writes the smallest .eqx file, of width 1 and order 2, as a seed for the fuzzer."""

import io
import sys

import numpy as np

out = io.BytesIO()
for shape in [(2, 9), (1, 2, 2), (1, 2), (2, 1), (1, 2, 2), (1, 2), (2, 2), (2, 4), (1, 2, 2), (1, 2)]:
    np.save(out, np.ones(shape, "<f4"))
    np.save(out, np.ones(shape[:-1], "<f4"))
sys.stdout.buffer.write(out.getvalue())

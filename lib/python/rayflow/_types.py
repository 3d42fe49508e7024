"""The types of arguments and arrays."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

File: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = (
    float | np.floating[Any] | np.integer[Any] | str
)  # text is read as the tools read it, such as "3.5GHz"
Count: TypeAlias = int | np.integer[Any] | str
Numbers: TypeAlias = Sequence[float] | NDArray[Any] | str
Pattern: TypeAlias = File | NDArray[Any]
Rules: TypeAlias = Mapping[str, Any] | Sequence[str] | str

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Counts: TypeAlias = NDArray[np.int64]
Cells: TypeAlias = NDArray[np.float32]

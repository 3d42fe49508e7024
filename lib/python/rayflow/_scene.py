"""Scenes, and what can be asked of them."""

import ctypes
import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import ERROR_BYTES, Error, Handle, arrays_of, call, failure, library
from ._results import Coverage, Paths

File = str | os.PathLike[str]


def triples(values: ArrayLike, what: str) -> NDArray[np.float64]:
    array = np.ascontiguousarray(values, dtype=np.float64)
    if array.size and array.shape[-1] != 3:
        raise Error(f"{what} must be x, y and z, or an array of such rows; its shape is {array.shape}")
    return array.reshape(-1, 3)


def texts(items: Sequence[File]) -> ctypes.Array[ctypes.c_char_p]:
    return (ctypes.c_char_p * len(items))(*map(os.fsencode, items))


class Scene:
    """Triangles with materials. Calls with the same transmitter share their work, and any thread may make them."""

    def __init__(self, tracer: Handle) -> None:
        self._tracer = tracer

    @cached_property
    def _mesh(self) -> dict[str, NDArray[Any]]:
        return arrays_of(Handle(library.rf_tracer_mesh(self._tracer), library.rf_result_free))

    @property
    def vertices(self) -> NDArray[np.float64]:
        return self._mesh["vertices"]

    @property
    def triangles(self) -> NDArray[np.uint32]:
        return self._mesh["triangles"]

    def paths(self, tx: ArrayLike, rx: ArrayLike, **options: Any) -> Paths:
        """As pathcir, from each transmitter to each receiver; with paired=True, from each to its own."""
        senders, takers = triples(tx, "tx"), triples(rx, "rx")
        arguments = (self._tracer, senders.ctypes, len(senders), takers.ctypes, len(takers))
        return Paths(arrays_of(call(library.rf_tracer_channels, arguments, options, library.rf_result_free)), self)

    def coverage(self, tx: ArrayLike = (), **options: Any) -> Coverage:
        """As covmap, on a grid of `step` metres."""
        senders = triples(tx, "tx")
        arguments = (self._tracer, senders.ctypes, len(senders))
        return Coverage(arrays_of(call(library.rf_tracer_map, arguments, options, library.rf_result_free)), self)

    def indoors(self, points: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point is under a roof and within walls."""
        rows, error = triples(points, "points"), ctypes.create_string_buffer(ERROR_BYTES)
        result = library.rf_tracer_indoors(self._tracer, rows.ctypes, len(rows), error)
        if not result:
            raise failure(error)
        return arrays_of(Handle(result, library.rf_result_free))["indoors"].reshape(np.shape(points)[:-1] or len(rows))


def load(*files: File, **options: Any) -> Scene:
    """One or more files that scenegen reads, or "canyon" or "city"."""
    return Scene(call(library.rf_tracer_load, (texts(files), len(files)), options, library.rf_tracer_close))


def from_arrays(
    vertices: ArrayLike, triangles: ArrayLike, materials: str | Sequence[str] = "concrete", **options: Any
) -> Scene:
    """`materials` is one name, or one for each triangle. The option `material` defines names of your own."""
    points, corners = triples(vertices, "vertices"), triples(triangles, "triangles")
    if not np.all((corners >= 0) & (corners < len(points)) & (corners % 1 == 0)):
        raise Error(f"triangles must hold the numbers of vertices, from 0 to {len(points) - 1}")
    names = [materials] * len(corners) if isinstance(materials, str) else materials
    if len(names) != len(corners):
        raise Error(f"give one material, or one for each of the {len(corners)} triangles")
    arguments = (points.ctypes, len(points), corners.astype(np.uintc).ctypes, len(corners), texts(names))
    return Scene(call(library.rf_tracer_build, arguments, options, library.rf_tracer_close))


def read(stream: File, *more: File, **options: Any) -> Paths:
    """The channels of stored streams, with any step that they lack."""
    tracer = ctypes.c_void_p()
    arguments = (texts((stream, *more)), 1 + len(more), ctypes.byref(tracer))
    arrays = arrays_of(call(library.rf_result_read, arguments, options, library.rf_result_free))
    return Paths(arrays, Scene(Handle(tracer.value, library.rf_tracer_close)) if tracer.value else None)

"""Reads a rayflow stream into NumPy arrays. See stream.md and prediction.md.

It needs numpy, msgpack and zstandard.
"""

from collections.abc import Iterator
from typing import Any, BinaryIO

import msgpack
import numpy as np
import zstandard

VERSION = 1
KINDS = "RDTSK"  # the letter of each value of "kind"
Record = dict[str, Any]

MESH = {"vertex": "(3,)<f8", "triangle": "(3,)<u4", "material": "<u2", "object": "<u4"}
MESH |= {"object_role": "u1", "object_velocity": "(3,)<f8", "foliage": "(10,)<f8", "foliage_object": "<u4"}
BATCH = {
    **dict.fromkeys(("link", "transmitter", "tried"), "<u8"),
    **dict.fromkeys(("tx", "rx", "point", "rx_orientation", "rx_velocity"), "(3,)<f8"),
    **dict.fromkeys(("expansions", "count", "draws", "facet", "rx_copy"), "<u4"),
    **dict.fromkeys(("order", "status", "kind", "side"), "u1"),
    "frame": "(10,)<f8",
    **dict.fromkeys(("unexplored", "missing", "weight", "shadow"), "<f4"),
}
RECEIVERS = {"rx": "(3,)<f8", "rx_copy": "<u4", "rx_orientation": "(3,)<f8", "indoors": "?"}
PREDICTION = {
    **dict.fromkeys(("count", "entry_loss", "azimuth", "zenith", "vertical", "horizontal"), "<u2"),
    **dict.fromkeys(("in_phase", "quadrature", "excess", "spread"), "<u2"),
    "tx": "<f8",
    "paths": "<u4",
    "kind": "u1",
}
WAY_IN = 6  # the kind of a direction that is a link's least power, and no sum of paths
NO_POWER = 65535
ARRAYS = {"scene": MESH, "mesh": MESH, **dict.fromkeys(("links", "candidates", "traced", "paths"), BATCH)}
ARRAYS |= {"job": {"transmitter": "<u8"}, "receivers": RECEIVERS, "prediction": PREDICTION}


def unpack(file: BinaryIO) -> Iterator[Record]:
    """Each record as it is stored. Raises ValueError for a stream that is cut short or too new."""
    unpacker = msgpack.Unpacker(max_buffer_size=256 << 20, strict_map_key=False)
    frame, last, fed = None, None, 0
    while data := file.read(1 << 20):
        while data:
            frame = frame or zstandard.ZstdDecompressor().decompressobj()
            plain = frame.decompress(data)
            data, frame = (frame.unused_data, None) if frame.eof else (b"", frame)
            fed += len(plain)
            unpacker.feed(plain)
            for record in unpacker:
                if (record["type"] == "header") != (last in (None, "end")):
                    raise ValueError("a stream lacks its header or its end record")
                if record["type"] == "header" and record["version"] > VERSION:
                    raise ValueError(f"stream format version {record['version']} is newer than {VERSION}")
                last = record["type"]
                yield record
    if frame or last != "end" or unpacker.tell() != fed:
        raise ValueError("the stream is cut short")


def add_mesh(scene: Record, more: Record) -> None:
    """A record leaves out the velocities if none of its objects moves."""
    for part in (scene, more) if "object_velocity" in scene or "object_velocity" in more else ():
        part.setdefault("object_velocity", np.zeros((len(part.get("object_name", ())), 3)))
    for key in MESH.keys() & more.keys():
        scene[key] = np.concatenate([scene[key], more[key]]) if key in scene else more[key]
    if "object_name" in more:
        scene["object_name"] = scene.get("object_name", []) + more["object_name"]


def read(file: BinaryIO) -> Iterator[Record]:
    """Each record, with its typed arrays as NumPy arrays. A scene comes whole, without mesh records."""
    scene: Record = {}
    for record in unpack(file):
        for key, dtype in ARRAYS.get(record["type"], {}).items():
            if key in record:
                record[key] = np.frombuffer(record[key], dtype)
        if record["type"] == "mesh":
            add_mesh(scene, record)
        elif record["type"] == "scene":
            scene = record
        else:
            yield record
            continue
        if len(scene["vertex"]) == scene["vertices"] and len(scene["triangle"]) == scene["triangles"]:
            yield scene


def directions(prediction: Record) -> Record:
    """A prediction's directions, each with its receiver's number: in radians, linear gains and metres."""
    counts = prediction["count"]
    decoded = {
        "receiver": prediction["first"] + np.repeat(np.arange(len(counts)), counts),
        "azimuth": prediction["azimuth"] * (2 * np.pi / 65536),
        "zenith": prediction["zenith"] * (np.pi / 65536),
        "correlation": (prediction["in_phase"] / 16384 - 2) + 1j * (prediction["quadrature"] / 16384 - 2),
        "kind": prediction["kind"],
    }
    for key in ("vertical", "horizontal"):
        decoded[key] = np.where(prediction[key] == NO_POWER, 0, 10 ** ((20 - prediction[key] / 160) / 10))
    for key in ("excess", "spread"):
        decoded[key] = np.expm1(prediction[key] / 4096)
    return decoded

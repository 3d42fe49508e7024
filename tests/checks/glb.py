"""Reads a .glb file with no code of ours, and finds the scene, the antennas and the paths where they belong."""

import json
import struct
import sys
from pathlib import Path

import numpy as np

data = Path(sys.argv[1]).read_bytes()
magic, version, size, text_size, _ = struct.unpack_from("<4s4I", data)
assert (magic, version, size, text_size % 4) == (b"glTF", 2, len(data), 0)
model, binary = json.loads(data[20 : 20 + text_size]), data[28 + text_size :]
meshes = {}
for mesh in model["meshes"]:
    accessor = model["accessors"][mesh["primitives"][0]["attributes"]["POSITION"]]
    start = model["bufferViews"][accessor["bufferView"]]["byteOffset"]
    meshes[mesh["name"]] = points = np.frombuffer(binary, "<f4", 3 * accessor["count"], start).reshape(-1, 3)
    assert points.min(0).tolist() == accessor["min"] and points.max(0).tolist() == accessor["max"]
assert set(meshes) == {"scene", "transmitters", "receivers", "direct", "reflected", "diffracted"}
assert len(meshes["scene"]) == 3 * 74
np.testing.assert_allclose(meshes["transmitters"].mean(0), (3, 32, -2), atol=1e-3)  # y is up

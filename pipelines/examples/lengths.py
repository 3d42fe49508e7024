"""Each path's length, from a stream on standard input.

scenegen --count 3 | pathenum | validate | python3 lengths.py
"""

import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[2] / "formats"))
import rayflow_stream

for batch in rayflow_stream.read(sys.stdin.buffer):
    if batch["type"] != "paths":
        continue
    owner = np.repeat(np.arange(len(batch["link"])), batch["count"])
    bounces = np.split(batch["point"], np.cumsum(batch["order"], dtype=int))
    for link, points, status in zip(owner, bounces, batch["status"], strict=False):
        if status == 0:
            corners = np.vstack([batch["tx"][link], points, batch["rx"][link]])
            print(f"{batch['link'][link]},{len(points)},{np.linalg.norm(np.diff(corners, axis=0), axis=1).sum():.6f}")

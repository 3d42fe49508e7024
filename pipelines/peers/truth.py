"""Holds a peer's paths against pathenum's."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from measure import column, output, table
from peer import Array, Found

SAME = 0.05  # metres between points of the same path; the peers work in single precision


class Truth:
    def __init__(self, links: str, options: str) -> None:
        self.links, self.options = links, options
        self.paths: dict[tuple[int, int], list[Array]] = defaultdict(list)
        for row in table(f"pathenum {options} {links} | rfcat --csv"):
            self.paths[int(row["link"]), int(row["order"])].append(
                np.array(row["points"].split(), float).reshape(-1, 3)
            )
        self.count = sum(map(len, self.paths.values()))

    def match(self, found: Found) -> tuple[float, Found]:
        """The share of the true paths that were found, and the paths that are not among them."""
        hits, others = set(), []
        for link, points in found:
            gaps = [np.abs(points - true).max(initial=0) for true in self.paths.get((link, len(points)), [])]
            if gaps and min(gaps) < SAME:
                hits.add((link, len(points), int(np.argmin(gaps))))
            else:
                others.append((link, points))
        return len(hits) / self.count, others

    def loss_gap(self, found: Found, powers: list[float], frequency: float) -> float:
        """The median difference in path loss, in dB, over the links to which both give power."""
        ours = column(table(f"pathcir {self.options} --freq {frequency} {self.links} --summary -"), "path_loss_db")
        theirs = np.bincount([link for link, _ in found], powers, len(ours))
        both = (theirs > 0) & np.isfinite(ours)
        return float(np.median(abs(ours[both] + 10 * np.log10(theirs[both]))))

    def judge(self, found: Found, kinds: list[str], scene: str, checker: str) -> str:
        """The verdict of the independent checker on a peer's paths, with pathenum's as the key."""
        output(
            f"mkdir -p key && cp links.csv key/ && pathenum {self.options} {self.links} | rfcat --csv >key/paths.csv"
        )
        links, lines = table("cat links.csv"), ["link,order,kinds,length_m,points"]
        for (link, points), letters in zip(found, kinds, strict=True):
            tx, rx = ([float(links[link][f"{end}_{axis}"]) for axis in "xyz"] for end in ("tx", "rx"))
            length = np.linalg.norm(np.diff(np.vstack([tx, points, rx]), axis=0), axis=1).sum()
            lines.append(f"{link},{len(letters)},{letters},{length},{' '.join(map(str, points.ravel()))}")
        Path("theirs.csv").write_text("\n".join(lines) + "\n")
        verdict = output(f"{sys.executable} {checker} {scene} key --order 0-3 <theirs.csv 2>verdicts.txt || true")
        return "; ".join(verdict.splitlines())

    def valid_among(self, others: Found) -> int:
        """How many of these are valid after all, and so are missing from pathenum's.

        Each is traced again in double precision through the facets nearest its points, by `validate`.
        """
        if not others:
            return 0
        scene: dict[str, Any] = {}
        links, lines = {}, []
        for line in output(f"rfcat {self.links}").splitlines():
            record = json.loads(line)
            scene = record if record["type"] == "scene" else scene
            for link, tx, rx in zip(*(record.get(key, []) for key in ("link", "tx", "rx")), strict=True):
                links[link] = scene, tx, rx
        scene = {}
        for link, points in others:
            own, tx, rx = links[link]
            if own is not scene:
                scene, corners = own, np.array(own["vertex"])[own["triangle"]]
                lines.append(scene)
            order = len(points)
            lines.append(
                {"type": "candidates", "min_order": order, "max_order": order, "link": [link], "transmitter": [0]}
                | {"tx": tx, "rx": rx, "tried": [1], "count": [1], "order": [order], "status": [0], "draws": [1]}
                | {"facet": [nearest_facet(corners, point) for point in points], "kind": [0] * order}
            )
        records = [{"type": "header", "format": "rayflow", "version": 1}, *lines, {"type": "end"}]
        Path("others.jsonl").write_text("\n".join(map(json.dumps, records)))
        rows = table("rfcat --pack others.jsonl | rfcat --csv --keep")
        valid = [row for row in rows if row["status"] == "valid"]
        return len(
            self.match([(int(r["link"]), np.array(r["points"].split(), float).reshape(-1, 3)) for r in valid])[1]
        )


def nearest_facet(corners: Array, point: Array) -> int:
    edges = np.roll(corners, -1, axis=1) - corners
    normal = np.cross(edges[:, 0], edges[:, 1])
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    outside = np.einsum("fkx,fx->fk", np.cross(point - corners, edges), normal) / np.linalg.norm(edges, axis=2)
    return int(np.argmin(np.abs(np.einsum("fx,fx->f", point - corners[:, 0], normal)) + outside.max(axis=1).clip(0)))

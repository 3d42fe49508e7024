"""Changes to a stream's JSON Lines, and checks on them."""

import json
import sys

import numpy as np

records = [json.loads(line) for line in sys.stdin]


def move_points():
    for record in records:
        if record.get("point"):
            record["point"] = (np.reshape(record["point"], (-1, 3)) + np.array([0.03, 0.02, 0.05])).tolist()
        print(json.dumps(record))


def add_columns():
    for record in records:
        if "grid" in record:
            record["grid"]["note"] = "kept"
        if "facet" in record:
            record["tag"] = [facet + 1000 for facet in record["facet"]]
        print(json.dumps(record))


def aligned():
    assert records[1]["grid"]["note"] == "kept"
    (batch,) = (record for record in records if "facet" in record)
    assert batch["tag"] == [facet + 1000 for facet in batch["facet"]] != []
    assert len(batch["facet"]) < sum(np.ravel(batch["tried"])) and not any(batch["status"])


globals()[sys.argv[1]]()

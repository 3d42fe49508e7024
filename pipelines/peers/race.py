"""rayflow beside its peers: the same scenes, links, orders and cores. Writes peers.csv here."""

import argparse
import json
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import Row, measure, output, table, write_rows
from truth import Truth

TX = "-110.124,83.985,30"
CANYON = "scenegen canyon --fill 1 --area -30,-7,30,7"
AREA = "-360,-166,140,334"
CANYONS, MANY_CANYONS, SINGLE_LINKS = 6, 6000, 6


@dataclass
class Workload:
    name: str
    orders: str
    streams: list[str]  # each is solved on its own
    scene: str | None  # the peers' file; None for generated scenes


def export(record: dict[str, list[list[float]]], name: str) -> str:
    """A generated scene as a file that every peer reads."""
    vertices, triangles = np.array(record["vertex"], "<f4"), np.array(record["triangle"], "<i4")
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(vertices)}\n"
    header += "".join(f"property float {axis}\n" for axis in "xyz")
    header += f"element face {len(triangles)}\nproperty list uchar int vertex_indices\nend_header\n"
    Path(f"{name}.ply").write_bytes(
        header.encode() + vertices.tobytes() + b"".join(b"\3" + t.tobytes() for t in triangles)
    )
    Path(f"{name}.xml").write_text(
        '<scene version="2.1.0"><bsdf type="itu-radio-material" id="wall"><string name="type" value="concrete"/>'
        '<float name="thickness" value="0.1"/></bsdf><shape type="ply" id="mesh">'
        f'<string name="filename" value="{name}.ply"/><boolean name="face_normals" value="true"/>'
        '<ref id="wall" name="bsdf"/></shape></scene>'
    )
    return str(Path(f"{name}.xml").resolve())


def tasks_of(work: Workload) -> list[tuple[str, int, list[float], list[list[float]]]]:
    tasks: list[tuple[str, int, list[float], list[list[float]]]] = []
    for record in map(json.loads, output(f"rfcat {' '.join(work.streams)}").splitlines()):
        if record["type"] == "scene":
            scene, fresh = work.scene or export(record, f"scene{len(tasks)}"), True
        for link, tx, rx in zip(*(record.get(key, []) for key in ("link", "tx", "rx")), strict=True):
            if fresh:
                tasks.append((scene, link, tx, []))
            tasks[-1][3].append(rx)
            fresh = False
    return tasks


def supervise(command: list[str], seconds: float, megabytes: float) -> str:
    """Runs a peer, and says why if it had to be stopped."""
    with Path("peer.log").open("a") as log, subprocess.Popen(command, stdout=log, stderr=log) as peer:
        start = time.perf_counter()
        while peer.poll() is None:
            resident = int(Path(f"/proc/{peer.pid}/statm").read_text().split()[1]) / 256
            if time.perf_counter() - start > seconds or resident > megabytes:
                peer.kill()
                return f"stopped past {megabytes:.0f} MB" if resident > megabytes else f"stopped after {seconds:.0f} s"
            time.sleep(0.2)
        return "failed; see peer.log" if peer.returncode else ""


def race_peer(args: argparse.Namespace, work: Workload, truth: Truth, peer: tuple[str, str, str]) -> Iterator[Row]:
    environment, package, solver = peer
    python, tasks = f"{args.peers}/{environment}/bin/python", tasks_of(work)
    version = output(f"{python} -c 'import importlib.metadata as m; print(m.version(\"{package}\"))'").strip()
    rays = [0] if solver == "exhaustive" else [10**k for k in range(4 if work.scene and len(tasks) > 1 else 3, 8)]
    low, _, high = work.orders.partition("-")
    job = {
        "solver": solver,
        "low": int(low),
        "high": int(high or low),
        "rays": rays,
        "patience": args.patience,
        "tasks": tasks,
    }
    Path("job.json").write_text(json.dumps(job))
    Path("result.jsonl").write_text("")
    script = Path(__file__).with_name(f"run_{package.split('-')[0]}.py")
    note = supervise([python, str(script), "job.json", "result.jsonl"], args.seconds, args.megabytes)
    results = [json.loads(line) for line in Path("result.jsonl").read_text().splitlines()]
    name = {"workload": work.name, "solver": f"{package} {version} {solver}"}
    for result in results:
        share, others = truth.match([(link, np.array(points).reshape(-1, 3)) for link, points in result["found"]])
        yield name | {
            "setting": f"{result['rays']} rays" if result["rays"] else "",
            "seconds": result["seconds"] / len(tasks),
            "loading": result["loading"] / len({task[0] for task in tasks}),
            "megabytes": result["megabytes"],
            "share": share,
            "others": len(others),
            "valid_others": truth.valid_among(others),
        }
    if note and len(results) < len(rays):
        yield name | {"setting": f"{rays[len(results)]} rays" if rays[0] else "", "note": note}


def race_ours(work: Workload, stage: str) -> Row:
    """The whole pipeline, less the time that it takes to load the scene and make it ready for one link."""
    tail = f"{stage} --order {work.orders} | imgtrace | validate"
    if work.scene:
        sources = [f"scenegen {work.scene} --quiet --links {stream}.csv" for stream in work.streams]
        loading = measure(
            f"scenegen {work.scene} --quiet --tx {TX} --rx {TX} | pathenum --order 0 | imgtrace | validate", 7
        ).wall
        costs = [measure(f"{source} | {tail}") for source in sources]
        seconds = sum(cost.wall for cost in costs) / len(costs) - loading
    else:  # too quick to time alone, so the run goes on to many more links of the same kind
        loading, costs = 0.0, [measure(f"{CANYON} --count {MANY_CANYONS} | {tail}")]
        seconds = costs[0].wall / MANY_CANYONS
    score = table(f"cat {' '.join(work.streams)} | {tail.replace(' ', ' --quiet ', 1)} | pathscore truth.rf")[-1]
    solver, _, setting = stage.partition(" --budget ")
    return {
        "workload": work.name,
        "solver": "flowsample, the paper's network" if ".eqx" in stage else solver,
        "setting": f"budget {setting}" if setting else "",
        "seconds": seconds,
        "loading": loading,
        "megabytes": max(cost.megabytes for cost in costs),
        "share": float(score["share_found"]),
    }


def make_streams(name: str, source: str, count: int) -> list[str]:
    """The source's links as `count` streams, each also as a links file."""
    for i in range(count):
        output(f"{source} --quiet --shard {i}/{count} -o {name}{i}.rf; rfcat --links {name}{i}.rf -o {name}{i}.rf.csv")
    return [f"{name}{i}.rf" for i in range(count)]


def workloads(city: str) -> Iterator[Workload]:
    yield Workload(
        "canyon, order 3",
        "3",
        make_streams("canyon", f"{CANYON} --count {CANYONS}", 1),
        None,
    )
    # Single links are the first random ones that have a path, since only those can tell solvers apart.
    output(
        f"scenegen {city} --count 60 --area {AREA} | pathenum --reverse | rfcat --links |"
        f" awk -F, '$10 != 0' | sed -n 1,{SINGLE_LINKS + 1}p >single.csv"
    )
    sets = {"1 receiver": make_streams("single", f"scenegen {city} --links single.csv", SINGLE_LINKS)}
    for count in (1000, 100000):
        sets[f"{count} receivers"] = make_streams(
            f"many{count}-", f"scenegen {city} --tx {TX} --area {AREA} --count {count}", 1
        )
    for name, streams in sets.items():
        for orders in ("0-3", "0-5"):
            yield Workload(f"city, {name}, orders {orders}", orders, streams, city)


def race(args: argparse.Namespace) -> Iterator[Row]:
    for work in workloads(args.city):
        if args.only not in work.name:
            continue
        output(f"cat {' '.join(work.streams)} >links.rf; pathenum --order {work.orders} links.rf -o truth.rf")
        truth, stages = Truth("links.rf", work.orders), ["pathenum"]
        peers = [("newest", "sionna-rt", "sbr"), ("newest", "differt", "sbr")]
        if not work.scene:
            stages += ["flowsample", f"flowsample --samples 10 --model {args.weights}"]
            peers += [("newest", "differt", "exhaustive"), ("paper", "differt", "exhaustive")]
        elif len(work.streams) > 1:
            stages += ["pathenum --reverse", *(f"flowsample --budget {budget}" for budget in (30, 100, 300, 1500))]
        yield from (race_ours(work, stage) for stage in stages)
        for peer in peers:
            if args.peer in " ".join(peer):
                yield from race_peer(args, work, truth, peer)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for operand in ("peers", "city", "weights"):
        parser.add_argument(operand)
    parser.add_argument(
        "--patience", type=float, default=5, help="a sweep ends with the first run this many seconds long"
    )
    parser.add_argument("--seconds", type=float, default=300, help="a peer's sweep is stopped after this long")
    parser.add_argument("--megabytes", type=float, default=12000, help="a peer is stopped past this much memory")
    parser.add_argument("--only", default="", help="run the workloads whose names have this text")
    parser.add_argument("--peer", default="", help="and the peers that have this text, such as sionna or paper")
    write_rows("peers.csv", race(parser.parse_args()))

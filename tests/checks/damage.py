"""Damaged and oversized inputs. Usage: damage.py CASE [FILE]."""

import io
import random
import subprocess
import sys
from pathlib import Path

import msgpack
import zstandard

HEADER = {"type": "header", "format": "rayflow", "version": 1}


def records_of(path):
    reader = zstandard.ZstdDecompressor().stream_reader(io.BytesIO(Path(path).read_bytes()), read_across_frames=True)
    return list(msgpack.Unpacker(reader))


def framed(*records):
    compressor = zstandard.ZstdCompressor(write_checksum=True)
    return b"".join(compressor.compress(r if isinstance(r, bytes) else msgpack.packb(r)) for r in records)


def assert_refused(data, what):
    for command in (["covmap", "-o", "out.csv"], ["validate", "-o", "out.csv"]):
        done = subprocess.run(command, input=data, capture_output=True, check=False)
        assert (done.returncode, done.stderr.count(b"\n")) == (1, 1), (what, command, done.returncode, done.stderr)
        assert not list(Path().glob("out.csv*")), what


def newer(path):
    first, *rest = records_of(path)
    sys.stdout.buffer.write(framed({**first, "version": 2}, *rest))


def cuts(path):
    records, data, rng = records_of(path), Path(path).read_bytes(), random.Random(1)
    assert len(records) > 5
    subprocess.run(["covmap"], input=framed(*records), check=True)
    for count in range(len(records)):
        assert_refused(framed(*records[:count]), f"{count} records")
    assert_refused(framed(*records[:2], *records[3:]), "a lost batch")
    assert_refused(framed(*records[1:]), "no header")
    assert_refused(framed(*records[:-1], *records), "a cut stream before a whole one")
    for size in [len(data) - 1, *rng.sample(range(len(data)), 25)]:
        assert_refused(data[:size], f"{size} bytes")


def flips(path):
    """A flipped bit is refused, unless zstd never reads it and the records are as they were."""
    data, rng, refused = Path(path).read_bytes(), random.Random(2), 0
    command = ["rfcat", "--info", "flipped.rfm"] if path.endswith(".rfm") else ["rfcat", "flipped.rfm"]
    Path("flipped.rfm").write_bytes(data)
    whole = subprocess.run(command, capture_output=True, check=True).stdout
    for bit in rng.sample(range(8 * len(data)), 40):
        flipped = bytearray(data)
        flipped[bit // 8] ^= 1 << bit % 8
        Path("flipped.rfm").write_bytes(flipped)
        done = subprocess.run(command, capture_output=True, check=False)
        assert done.returncode == 1 or (done.returncode, done.stdout) == (0, whole), (bit, done.stderr)
        refused += done.returncode
    assert refused >= 36


def oversized():
    def write(name, data):
        Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())

    write("array.rf", framed(HEADER, b"\x82\xa4type\xa1x\xa1y\xdd\xff\xff\xff\xff"))
    write("bytes.rf", framed(HEADER, b"\x82\xa4type\xa1x\xa1y\xc6\xff\xff\xff\xff"))
    write("scene.rf", framed(HEADER, {"type": "scene", "vertices": 3, "triangles": 10**12}))
    write("promise.rf", framed(HEADER, {"type": "scene", "vertices": 10**8, "triangles": 4 * 10**7}, {"type": "end"}))
    write("bomb.rf", framed(HEADER) + framed({"type": "x", "y": bytes(100 << 20)}) * 30)
    write("nested.rf", framed(HEADER, b"\x82\xa4type\xa1x\xa1y" + b"\x91" * 100000 + b"\xc0"))
    mesh = "ply\nformat binary_little_endian 1.0\nelement vertex {}\n" + "".join(f"property float {c}\n" for c in "xyz")
    write("count.ply", mesh.format(10**8) + "end_header\n")
    write("limit.ply", mesh.format(10**15) + "end_header\n")
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    write("laughs.xml", f'<!DOCTYPE scene [<!ENTITY e0 "ha">{entities}]><scene version="&e10;"/>')
    write("secret.txt", '<shape type="cube"/>')
    write("external.xml", '<!DOCTYPE scene [<!ENTITY e SYSTEM "secret.txt">]><scene>&e;</scene>')
    write("include.xml", '<scene><include filename="include.xml"/></scene>')
    instance = '<shape type="instance"><ref id="g{}"/></shape>'
    group = '<shape type="shapegroup" id="g{}">{}</shape>'
    write("cycle.xml", f"<scene>{group.format(0, instance.format(0))}{instance.format(0)}</scene>")
    groups = "".join(group.format(i + 1, instance.format(i) * 10) for i in range(12))
    cube = group.format(0, '<shape type="cube"/>')
    write("instances.xml", f"<scene>{cube}{groups}{instance.format(12)}</scene>")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])

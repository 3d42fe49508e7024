"""Writes tests/fixtures/room.ply again in other forms, into the current folder."""

import struct
from pathlib import Path

lines = (Path(__file__).parents[1] / "fixtures/room.ply").read_text().split("end_header\n")[1].splitlines()
points = [[int(word) for word in line.split()] for line in lines[:8]]
faces = [[int(word) for word in line.split()[1:]] for line in lines[8:]]
CODES = {"char": "b", "uint8": "B", "short": "h", "ushort": "H", "int": "i", "uint32": "I", "float": "f", "double": "d"}

for name, order in (("little", "<"), ("big", ">")):
    for scalar, code in CODES.items():
        index = code if code not in "fd" else "i"
        header = (
            f"ply\r\nformat binary_{name}_endian 1.0\r\ncomment end_header comes later\r\nobj_info room\r\n"
            "element camera 1\r\nproperty list uchar float view\r\n"
            "element face 6\r\nproperty uchar flags\r\n"
            f"property list ushort {scalar if code == index else 'int'} vertex_index\r\n"
            "property list uchar float uv\r\n"
            f"element vertex 8\r\nproperty {scalar} z\r\nproperty float nx\r\nproperty {scalar} x\r\n"
            f"property {scalar} y\r\nend_header\r\n"
        )
        body = struct.pack(order + "Bff", 2, 10, 13)
        body += b"".join(struct.pack(f"{order}BH4{index}Bf", 10, 4, *face, 1, 0.5) for face in faces)
        body += b"".join(struct.pack(f"{order}{code}f{code}{code}", z, 1, x, y) for x, y, z in points)
        Path(f"{name}-{scalar}.ply").write_bytes(header.encode() + body)

obj = ["mtllib absent.mtl", "o room", *(f"v\t{x} {y} {z} 1 0 0" for x, y, z in points), "vt 0 0", "vn 0 0 1"]
for number, face in enumerate(faces):
    style = ("{}/1/1", "{}//1", "{}/1")[number % 3]
    obj += [f"g wall {number}", "s off", "f " + " ".join(style.format(k - 8 if number % 2 else k + 1) for k in face)]
Path("styles.obj").write_bytes(b"\xef\xbb\xbf" + "\r\n".join(obj).encode())

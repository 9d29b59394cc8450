"""Writes the files beside it, by the formats' own descriptions. Sample [i, j, k] is 20i + 5j + k, and a second field is 60 more."""
import base64
import bz2
import gzip
import lzma
import struct
import zlib
from pathlib import Path

import numpy
import numpy.typing

HERE = Path(__file__).parent
FIRST = numpy.arange(60).reshape(3, 4, 5)
BOTH = numpy.stack([FIRST, FIRST + 60])


def write(name: str, data: str | bytes) -> None:
    (HERE / name).write_bytes(data.encode() if isinstance(data, str) else data)


def text_of(values: numpy.typing.ArrayLike, form: str = " {:.5E}", a_line: int = 6) -> str:
    flat = numpy.ravel(values)
    return "".join("".join(map(form.format, flat[i:i + a_line])) + "\n" for i in range(0, len(flat), a_line))


def cubes() -> None:
    atom = "8 8.0 1.0 2.0 3.0\n"
    write("bohrs.cube", "a\nb\n1 1 2 3\n3 1 0 0\n4 0.5 1 0\n5 0 0 2\n" + atom + text_of(FIRST))
    orbitals = "\n\n-1 1 2 3\n-3 1 0 0\n4 0.5 1 0\n5 0 0 2\n" + atom + "2 7\n8\n" + text_of(numpy.moveaxis(BOTH, 0, 3)).replace("E", "D")
    write("orbitals.cube", orbitals.replace("\n", "\r\n"))
    write("zipped.cube.gz", gzip.compress(orbitals[:300].encode(), mtime=0) + gzip.compress(orbitals[300:].encode(), mtime=0))


def vasp() -> None:
    cell = "3 0 0\n2 4 0\n0 0 10\n"
    blocks = ["\n 3 4 5\n" + text_of(one.transpose() * 120.0, a_line=5) for one in BOTH]
    write("CHGCAR.vasp", "c\n1.0\n" + cell + "Mg_pv/f4 O\n1 1\nDirect\n0 0 0\n.5 .5 .5\n" + blocks[0]
          + "augmentation occupancies 1 3\n 0.3E+01 0.4E+01 0.5E+01\n 0.1 0.2" + blocks[1])
    write("LOCPOT.vasp", "v4\n-120\n1.5 0 0\n1 2 0\n0 0 5\n2\nSelective dynamics\nCartesian\n0 0 0 T T F\n1 1 1 T T T\n\n3 4 5\n"
          + text_of(FIRST.transpose()))


def mrc(name: str, order: str, mode: int, kind: str, axes: tuple[int, int, int], origin: tuple[int, int, int]) -> None:
    sizes = [FIRST.shape[axis - 1] for axis in axes]
    starts = [(1, 2, 3)[axis - 1] for axis in axes]
    head = struct.pack(order + "10i6f3i3f2i", *sizes, mode, *starts, 6, 8, 10, 6, 8, 20, 90, 90, 90, *axes, 0, 59, 0, 1, 80)
    head = head.ljust(196, b"\0") + struct.pack(order + "3f", *origin) + b"MAP " + (b"\x11\x11" if order == ">" else b"\x44\x44")
    write(name, head.ljust(1104, b"\0") + FIRST.transpose([axis - 1 for axis in reversed(axes)]).astype(order + kind).tobytes())


def nrrd() -> None:
    def head(*lines: str) -> bytes:
        return "\n".join(["NRRD0004", "# A comment: here", "key:=value", *lines, "", ""]).encode()
    placed = ("dimension: 3", "sizes: 3 4 5", "space directions: (1,0,0) (0.5, 1, 0) (0,0,2)", "space origin: (1,2,3)")
    shorts = FIRST.transpose().astype(">i2").tobytes()
    for encoding, data in (("gzip", gzip.compress(shorts, mtime=0)), ("bzip2", bz2.compress(shorts)), ("hex", shorts.hex().encode()),
                           ("ascii", text_of(FIRST.transpose(), " {}").encode())):
        write(f"{encoding}.nrrd", head("type: short", "endian: big", f"encoding: {encoding}", *placed) + data)
    write("detached.nhdr", head("type: int16", "endian: big", "encoding: raw", "byte skip: -1", "data file: detached.raw", *placed))
    write("detached.raw", b"another header" + shorts)
    write("fields.nrrd", head("type: unsigned char", "encoding: raw", "dimension: 4", "sizes: 3 2 4 5", "spacings: 1 nan 1 2",
                              "axis mins: 0.5 nan 1.5 2") + BOTH.transpose(3, 2, 0, 1).astype("u1").tobytes())


def vti(name: str, form: str, compressor: str = "", count: str = "<I") -> None:
    def stored(values: numpy.typing.NDArray[numpy.int64]) -> bytes:
        plain = values.transpose().astype(count[0] + "f4").tobytes()
        blocks = [plain[i:i + 120] for i in (0, 120)]
        packed = [{"ZLib": zlib.compress, "LZMA": lzma.compress}.get(compressor, lambda block: b"\xf0\x69" + block)(one) for one in blocks]
        counts = [2, 120, 0, *map(len, packed)] if compressor else [len(plain)]
        parts = [b"".join(struct.pack(count, n) for n in counts), b"".join(packed) if compressor else plain]
        if form == "ascii":
            return text_of(values.transpose(), " {}").encode()
        return b"".join(parts if form == "raw" else map(base64.b64encode, parts))
    is_appended = form in ("raw", "base64")
    arrays = b"".join(
        f'<DataArray type="Float32" Name="{label}" format="{"appended" if is_appended else form}" '
        f'offset="{i * len(stored(FIRST))}">'.encode()
        + (b"" if is_appended else stored(BOTH[i])) + b"</DataArray>\n" for i, label in enumerate(("first", "second")))
    appended = f'<AppendedData encoding="{form}">\n _'.encode() + stored(BOTH[0]) + stored(BOTH[1]) + b"\n</AppendedData>"
    packing = f'compressor="vtk{compressor}DataCompressor"' if compressor else ""
    write(name, f'<VTKFile type="ImageData" byte_order="{"Big" if count[0] == ">" else "Little"}Endian" '
                f'header_type="UInt{8 * struct.calcsize(count)}" {packing}>\n'
                '<ImageData Origin="0 2 3" Spacing="1 1 2" Direction="1 0.5 0 0 1 0 0 0 1">'
                '<Piece Extent="1 3 0 3 0 4"><PointData>\n'.encode()
          + arrays + b"</PointData></Piece></ImageData>" + appended * is_appended + b"</VTKFile>\n")


cubes()
vasp()
mrc("floats.mrc", "<", 2, "f4", (1, 2, 3), (0, 0, 0))
mrc("halves.mrc", ">", 12, "f2", (3, 1, 2), (1, 2, 6))
nrrd()
vti("ascii.vti", "ascii")
vti("inline.vti", "binary")
vti("zlib.vti", "base64", "ZLib", ">Q")
vti("lz4.vti", "raw", "LZ4")
vti("lzma.vti", "binary", "LZMA")
numpy.save(HERE / "rows.npy", FIRST.astype(">u2"))
numpy.save(HERE / "columns.npy", numpy.asfortranarray(BOTH.astype("f2")))

"""Simulated native files, written from the formats' layouts. They hold the fixtures' trace."""

import base64
import gzip
import struct
import zlib

import numpy as np

SECONDS = np.arange(41) * 3
COUNTS = np.round(100 + 2_500_000 * np.exp(-0.5 * ((SECONDS - 60) / 6) ** 2)).astype(int)
COUNTS += np.resize([7, -7, -7, 7], 41)
END, FREE = 0xFFFFFFFE, 0xFFFFFFFF


def ole(streams):
    """A compound file of streams under 4096 bytes, which all lie in the root's small sectors."""
    small, small_table, entries, last_child = b"", [], [["Root Entry", 5, FREE, FREE, 0, 0]], {}
    places = {"": 0}
    for path, data in streams.items():
        folder = path.rpartition("/")[0]
        for name in filter(None, dict.fromkeys((folder, path))):
            if name not in places:
                parent, _, own = name.rpartition("/")
                places[name] = len(entries)
                before = last_child.get(parent)
                entries[before or places[parent]][2 if before else 3] = len(entries)
                last_child[parent] = len(entries)
                entries.append([own, 1 + (name == path), FREE, FREE, 0, 0])
        entries[-1][4:] = len(small_table), len(data)
        small += data + bytes(-len(data) % 64)
        small_table += [*range(len(small_table) + 1, len(small) // 64), END]
    entries[0][4:] = 1, len(small)
    directory = b"".join(
        struct.pack("<64sH2B3I36xIQ", f"{n}\0".encode("utf-16-le"), 2 * len(n) + 2, k, 1, FREE, *r)
        for n, k, *r in entries
    )
    table, body, starts = [0xFFFFFFFD], b"", []
    for part in (small, np.array(small_table, "<u4").tobytes(), directory):
        starts.append(len(table))
        body += part + bytes(-len(part) % 512)
        table += [*range(len(table) + 1, 1 + len(body) // 512), END]
    head = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    head += struct.pack("<9I", 1, starts[2], 0, 4096, starts[1], starts[2] - starts[1], END, 0, 0)
    return head.ljust(512, b"\xff") + np.array(table, "<u4").tobytes().ljust(512, b"\xff") + body


def shimadzu_streams(doubles=False):
    """The first point is not stored, so the trace starts with its second value twice."""
    values, body = COUNTS[1:], b""
    for block in (values[:25] * 4, values[25:] * 4):
        packed = b""
        for step in np.diff(block, prepend=0).tolist():
            size = next(n for n in range(1, 9) if -(2 ** (8 * n - 4)) <= step < 2 ** (8 * n - 4))
            packed += ((size - 1) << 8 * size - 3 | step % 2 ** (8 * size - 3)).to_bytes(size)
        body += struct.pack(f"<H{len(packed)}sH", len(packed), packed, len(packed))
    if doubles:
        body = (values * 4).astype("<f8").tobytes()
    item = "<DII Rev='0'><CN>1</CN><DLT>{}</DLT><DSID>{}</DSID><ADN>{}</ADN><ATN>[{}]</ATN></DII>"
    items = item.format("00" * 8, "D1", "260nm", "LC Chromatogram(Detector A-Ch1)")
    items += item.format("00" * 8, "P1", "", "LC Status Trace(Pump A Pressure)")
    sample = (
        f"<SampleInfo><smpl_name>@StoX@{b'Standard 1'.hex()}</smpl_name>"
        "<smpl_amount>@FtoX@1</smpl_amount><inj_vol>@FtoX@41200000</inj_vol>"
        # 116444736000000000 is 1970 in these units, and 1710498600 s later is 15 March 2024.
        "<dwHighDateTime>{}</dwHighDateTime><dwLowDateTime>{}</dwLowDateTime>"
    ).format(*struct.unpack(">2i", (116444736000000000 + 1710498600 * 10**7).to_bytes(8)))
    peak = struct.pack("<4xid8xd24x2i728x", 60_000, 37.6e6, 2.5e6, 30_000, 90_000)
    return {
        "File Property": sample.encode(),
        "LSS Raw Data/2D Data Item": b"\2\0<GUD>" + items.encode(),
        "LSS Raw Data/Chromatogram Ch1": struct.pack("<4s2I12x", b"RC", 3000, 40) + body,
        "LSS Raw Data/Chromatogram Status": struct.pack("<16x3d24s", 0.125, 2, 1000, b"mAU"),
        "LSS Data Processing/PT-D1": struct.pack("<4sI12x", b"VER1", 1) + peak,
    }


def ezchrom_streams():
    def channel(number, name, unit):
        described = struct.pack(f"<I{len(name) + 1}pf{len(unit) + 1}pf", 1, name, 3, unit, 0.001)
        return bytes(4) + bytes([len(number)]) + number + described

    trace = struct.pack("<2I12x", 3, 41) + COUNTS.astype("<i4").tobytes()
    handler = channel(b"0", b"Front Signal", b"mAU") + channel(b"100", b"Pump", b"bar")
    return {
        "Chrom Header": struct.pack("<8xd6p11p", 45366.4375, b"a.met", b"Standard 1"),
        "Detector Trace Handler": handler,
        "Detector Data/Detector 0 Trace": trace,
        "Detector Data/Detector 100 Trace": trace,
    }


def chemstation(version, size, *fields):
    head = bytearray((bytes([len(version)]) + version).ljust(size, b"\0"))
    for at, code, *values in [(0x18, "11p", b"Standard 1"), *fields]:
        struct.pack_into(code, head, at, *values)
    return bytes(head)


def agilent_81():
    """Its last time is one step after its last point."""
    fields = (0x11A, ">2f", 0, 123_000), (0x212, ">2H", 3, 1), (0x284, ">d", 0.001)
    body, value, slope = b"", 0, 0
    for count in COUNTS.tolist():
        if abs(change := count - value - slope) < 0x7FFF:
            body, slope = body + change.to_bytes(2, signed=True), slope + change
        else:
            body, slope = body + b"\x7f\xff" + count.to_bytes(6, signed=True), 0
        value = count
    return chemstation(b"81", 0x400, (0x244, "4p", b"mAU"), *fields) + body


def agilent_uv():
    """The trace at 254 nm, its negative at 256 nm, and at 258 nm a word that looks like a mark."""
    fields = (0x116, ">I", 41), (0x13E, ">d", 0.001), (0x146, "4p", b"mAU")
    data = chemstation(b"31", 0x200, *fields)
    for second, count in zip(SECONDS.tolist(), COUNTS.tolist(), strict=True):
        words, before = b"", 0
        for value in (count, -count, 0x18000):
            fits = abs(value - before) < 0x8000
            words += (
                struct.pack("<h", value - before) if fits else struct.pack("<hi", -0x8000, value)
            )
            before = value
        data += struct.pack("<2HI3H8x", 67, 22 + len(words), 1000 * second, 5080, 5160, 40) + words
    return data


def agilent_ms(scans, totals=None):
    """`scans` are each a dictionary of intensities by m/z, 3 s apart."""
    data = chemstation(b"2", 0x200, (0x10A, ">H", 0x101), (0x116, ">I", len(scans)))
    for number, ions in enumerate(scans):
        data += struct.pack(">HI6xH4x", 14 + 2 * len(ions), 3000 * number, len(ions))
        for mass, intensity in ions.items():
            power = next(power for power in range(4) if intensity >> 3 * power < 2**14)
            data += struct.pack(">2H", round(20 * mass), power << 14 | intensity >> 3 * power)
        data += struct.pack(">6xI", sum(ions.values()) if totals is None else totals[number])
    return data


def term(accession, value="", unit=""):
    return f'<cvParam accession="MS:{accession}" value="{value}" unitAccession="{unit}"/>'


def array(data, *terms):
    binary = f"<binary>{base64.b64encode(data).decode()}</binary>"
    return f"<binaryDataArray>{''.join(terms)}{binary}</binaryDataArray>"


def chromatogram(name, masses=(), kind=1001473, time=SECONDS, unit="UO:0000010", signal=None):
    stages = "".join(
        f"<{stage}><isolationWindow>{term(1000827, mass)}</isolationWindow></{stage}>"
        for stage, mass in zip(("precursor", "product"), masses, strict=False)
    )
    times = np.asarray(time, "<f8").tobytes()
    arrays = array(times, term(1000523), term(1000576), term(1000595, unit=unit))
    packed = zlib.compress((COUNTS[: len(time)] / 1000).astype("<f4").tobytes())
    arrays += signal or array(packed, '<referenceableParamGroupRef ref="y"/>')
    return (
        f'<chromatogram id="{name}" defaultArrayLength="{len(time)}">{term(kind)}{stages}'
        f"<binaryDataArrayList>{arrays}</binaryDataArrayList></chromatogram>"
    )


def mzml(*chromatograms):
    group = term(1000521) + term(1000574) + term(1000515)
    return (
        '<?xml version="1.0"?><indexedmzML><mzML xmlns="http://psi.hupo.org/ms/mzml">'
        f'<referenceableParamGroup id="y">{group}</referenceableParamGroup>'
        f'<run id="Standard 1"><chromatogramList>{"".join(chromatograms)}</chromatogramList></run>'
        "</mzML></indexedmzML>"
    ).encode()


TRANSITION = chromatogram("SRM SIC Q1=303 Q3=156.1 CE=22", (303.0, 156.1))
FILES = {
    "lcd": ole(shimadzu_streams()),
    "gcd": ole(shimadzu_streams(doubles=True)),
    "dat": ole(ezchrom_streams()),
    "ch": agilent_81(),
    "uv": agilent_uv(),
    "ms": agilent_ms([{131.0: count, 202.0: 8} for count in COUNTS.tolist()]),
    "mzML": mzml(TRANSITION),
    "mzML.gz": gzip.compress(mzml(TRANSITION), mtime=0),
}

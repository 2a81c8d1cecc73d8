"""Fuzz one of our binary parsers with atheris: any input must give traces or an InputError.

    python -m tests.formats.fuzz ms -max_total_time=120

For the OLE formats and Numpress the streams are fuzzed, and then packed into a sound file.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris
import numpy as np

from tests.formats import native_files as made

with atheris.instrument_imports(include=["chromasn"]):
    from chromasn import InputError
    from chromasn.formats.readers import (  # noqa: F401 (imported here to be instrumented)
        agilent,
        agilent_ms,
        agilent_uv,
        andi,
        ezchrom_native,
        mzml,
        read_source,
        shimadzu_native,
    )
    from chromasn.formats.source import Source, unpacked

BETWEEN = b"<next>"
FIXTURES = Path(__file__).parents[2] / "fixtures/formats"


def in_ole(*samples):
    def pack(data):
        parts = [part[:4000] or b"\0" for part in data.split(BETWEEN)]
        return made.ole(dict(zip(samples[0], parts, strict=False)))

    return [BETWEEN.join(sample.values()) for sample in samples], pack


def in_mzml(data):
    packing = made.term(1002312 + len(data) % 3)
    return made.mzml(made.chromatogram("a", signal=made.array(data, packing, made.term(1000515))))


TARGETS = {
    "shimadzu": in_ole(made.shimadzu_streams(), made.shimadzu_streams(doubles=True)),
    "ezchrom": in_ole(made.ezchrom_streams()),
    "ole": ([made.FILES["lcd"], made.FILES["dat"]], bytes),
    "ch": ([made.FILES["ch"], *(file.read_bytes() for file in FIXTURES.glob("*.ch"))], bytes),
    "uv": ([made.FILES["uv"]], bytes),
    "ms": ([made.FILES["ms"]], bytes),
    "mzml": ([made.FILES["mzML"], made.FILES["mzML.gz"]], bytes),
    "numpress": ([b"\x40\x59" + bytes(size) for size in (88, 89, 90)] + [b"\x71" * 41], in_mzml),
    "andi": ([(FIXTURES / "andi.cdf").read_bytes()], bytes),
}


def main():
    seeds, pack = TARGETS[sys.argv[1]]

    def read(data):
        with suppress(InputError), np.errstate(all="ignore"):
            source = Source(Path("fuzzed"), unpacked(pack(data)) or b"\0")
            assert read_source(source)
            for spectra in source.spectra:
                spectra.trace_at(131)

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds):
            Path(corpus, str(number)).write_bytes(seed)
        limits = "-timeout=20", "-rss_limit_mb=1000"
        atheris.Setup([sys.argv[0], *limits, *sys.argv[2:], corpus], read)
        atheris.Fuzz()


if __name__ == "__main__":
    main()

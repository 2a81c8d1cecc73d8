"""One module a format. To add one, write its `recognises` and `read`, and list it here."""

from importlib import import_module

from chromasn.errors import InputError
from chromasn.formats.source import Source
from chromasn.formats.truncation import check_ending
from chromasn.trace import Trace, relabelled

# The first to recognise a file reads it. Each module is loaded in its turn, so that an ANDI file
# waits for no other.
BINARY = [
    ("ANDI", "andi"),
    ("Agilent", "agilent"),
    ("Agilent", "agilent_ms"),
    ("Agilent", "agilent_uv"),
    ("OpenLab", "openlab"),
    ("Shimadzu", "shimadzu_native"),
    ("EZChrom", "ezchrom_native"),
]
EITHER = [("mzML", "mzml"), ("workbook", "workbook"), ("unread", "unread")]
TEXT = [
    ("Allotrope", "allotrope"),
    ("Shimadzu", "shimadzu"),
    ("Chromeleon", "chromeleon"),
    ("EZChrom", "ezchrom"),
    ("PeakSimple", "peaksimple"),
    ("Agilent GC-MS", "agilent_gcms"),
    ("MassHunter", "masshunter"),
    ("Metrohm", "metrohm"),
    ("Bio-Rad DuoFlow", "duoflow"),
    ("Bio-Rad ChromLab", "chromlab"),
    ("WinGPC", "wingpc"),
    ("UNICORN", "unicorn"),
    ("Empower", "empower"),
    ("table", "plain"),
]


def read_source(source: Source) -> list[Trace]:
    """The traces of one file, told by its content and never by its name."""
    may_be_binary = 0 in source.data[:512]
    for name, module in BINARY * may_be_binary + EITHER + TEXT:
        if (reader := import_module(f"{__name__}.{module}")).recognises(source):
            traces = [relabelled(t, t.channel, format=name) for t in reader.read(source)]
            break
    if not traces:
        raise InputError(
            f"This {name} file holds no detector trace",
            "Export it again with the chromatogram, not the results or spectra alone."
            " For a report of peaks, give its amounts and areas to `chromasn limits`",
        )
    if (name, module) in TEXT:
        check_ending(source.lines)
    return traces

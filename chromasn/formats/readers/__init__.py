"""One module a format. To add one, write its `recognises` and `read`, and list it here."""

from importlib import import_module

from chromasn.errors import InputError
from chromasn.formats.source import Source
from chromasn.formats.truncation import check_ending
from chromasn.trace import Trace, relabelled

# The first to recognise a file reads it. Each module is loaded in its turn, so that an ANDI file
# waits for no other.
BINARY = {"ANDI": "andi", "Agilent": "agilent", "OpenLab": "openlab", "workbook": "workbook"}
TEXT = {
    "Allotrope": "allotrope",
    "Shimadzu": "shimadzu",
    "Chromeleon": "chromeleon",
    "EZChrom": "ezchrom",
    "PeakSimple": "peaksimple",
    "Agilent GC-MS": "agilent_gcms",
    "MassHunter": "masshunter",
    "UNICORN": "unicorn",
    "Empower": "empower",
    "table": "plain",
}


def read_source(source: Source) -> list[Trace]:
    """The traces of one file, told by its content and never by its name."""
    readers = ((name, import_module(f"{__name__}.{m}")) for name, m in (BINARY | TEXT).items())
    name, reader = next((name, reader) for name, reader in readers if reader.recognises(source))
    if not (traces := reader.read(source)):
        raise InputError(
            f"This {name} file holds no detector trace",
            "Export it again with the chromatogram, not the results or spectra alone",
        )
    if name in TEXT:
        check_ending(source.lines)
    return [relabelled(trace, trace.channel, format=name) for trace in traces]

"""One module a format. To add one, write `recognises` and `read`, and list it here."""

from typing import Protocol

from chromasn.formats.readers import (
    agilent,
    agilent_gcms,
    allotrope,
    andi,
    chromeleon,
    empower,
    ezchrom,
    masshunter,
    openlab,
    peaksimple,
    plain,
    shimadzu,
    unicorn,
)
from chromasn.formats.source import Source
from chromasn.trace import Trace


class Reader(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source) -> list[Trace]: ...


# The first to recognise a file reads it: binary formats, then text, then any table.
READERS: dict[str, Reader] = {
    "ANDI": andi,
    "Agilent": agilent,
    "OpenLab": openlab,
    "Allotrope": allotrope,
    "Shimadzu": shimadzu,
    "Chromeleon": chromeleon,
    "EZChrom": ezchrom,
    "PeakSimple": peaksimple,
    "Agilent GC-MS": agilent_gcms,
    "MassHunter": masshunter,
    "UNICORN": unicorn,
    "Empower": empower,
    "table": plain,
}

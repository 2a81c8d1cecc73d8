"""Waters Empower .arw: quoted fields of the user's choice, then minutes and signal."""

from __future__ import annotations

import re

from chromasn.formats.source import Source
from chromasn.formats.text.cells import split
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import Header, only_block
from chromasn.formats.text.to_traces import traces_of
from chromasn.formats.units import split_heading
from chromasn.trace import Trace

FIELDS = {
    *("SampleName", "Sample Set Name", "System Name", "Date Acquired", "Channel", "Vial"),
    *("Channel Name", "Channel Description", "Instrument Method Name", "Acq Method Set"),
    *("Injection", "Injection Id", "Injection Volume", "Sample Type", "Det. Units"),
}


def recognises(source: Source) -> bool:
    quoted = re.findall(r'"([^"\n]*)"', source.head)
    if not source.head.startswith('"') or FIELDS.isdisjoint(quoted):
        return False
    # A table with a time column of its own is not Empower's. "Run Time" is one of its fields.
    return not any(Heading(*split_heading(c)).is_time for c in set(quoted) - {"Run Time"})


def read(source: Source) -> list[Trace]:
    # The quoted lines are passed over, since a sample's name and vial may look like a point.
    top = next((n for n, line in enumerate(source.lines) if line.strip()[:1] not in '"'), 0)
    block = only_block(source.lines[top:], source.decimal, top)
    above = [*filter(str.strip, source.lines[:top]), *block.above]
    fields = [line for line in above if line.startswith('"')]
    rows = [split(line, block.separator) for line in above]
    if len(fields) == 2 and not FIELDS.intersection(rows[1][:1]):
        header = Header.across(fields[0], fields[1], block.separator)
    else:
        header = Header.of(fields, block.separator)
    # A diode-array export has a column for each wavelength.
    wavelengths = next((r[1:] for r in rows if r[:1] == ["Wavelength"] and len(r) > 2), [])
    headings = dict.fromkeys(range(block.width), Heading()) | {0: Heading("Time", "min")}
    headings |= {place: Heading(f"{name} nm") for place, name in enumerate(wavelengths, 1)}
    channel = header.text("Channel", "Channel Name", "Channel Description") * (not wavelengths)
    unit = header.text("Det. Units", "Units")
    return traces_of(block, None, header.details(), channel, unit, headings)

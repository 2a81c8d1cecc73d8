"""Agilent OpenLab CDS .dx: a ZIP archive of .ch files, and a manifest that describes them."""

from __future__ import annotations

import io

from chromasn.formats.containers.chemstation import FileHeader
from chromasn.formats.containers.xml import elements
from chromasn.formats.metadata import details
from chromasn.formats.readers.agilent import decode
from chromasn.formats.repair import make_trace
from chromasn.formats.source import Source, damaged
from chromasn.formats.truncation import check_count
from chromasn.trace import Trace

MANIFEST = "injection.acmd"


def recognises(source: Source) -> bool:
    return MANIFEST in source.members


def read(source: Source) -> list[Trace]:
    from zipfile import ZipFile

    members = {name.rpartition("/")[2].lower(): name for name in source.members}
    traces = []
    with damaged("OpenLab file"), ZipFile(io.BytesIO(source.data)) as archive:
        fields = ("SampleName", "RunDateTime", "InjectionVolume")
        entries = list(elements(archive.read(MANIFEST), ("Signal", *fields)))
        texts = {entry.tag: entry.text or "" for entry in reversed(entries)}
        sample, stamp, volume = (texts.get(name, "") for name in fields)
        metadata = details(sample, stamp, volume)
        for entry in (entry for entry in entries if entry.tag == "Signal"):
            about = {field.tag: field.text or "" for field in entry}
            # Pressure logs are .IT files, and spectra .UV files.
            if member := members.pop(f"{about['TraceId'].lower()}.ch", None):
                time, signal = decode(FileHeader(archive.read(member)))
                check_count(signal.size, int(about.get("NumberOfValues") or 0))
                channel = about.get("Description") or about.get("ChannelName", "")
                unit = about.get("Units", "")
                traces.append(make_trace(time, signal, "ms", unit, channel, metadata))
    return traces

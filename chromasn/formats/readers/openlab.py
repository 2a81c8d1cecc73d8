"""Agilent OpenLab CDS .dx: a ZIP archive of .ch files, and a manifest that describes them."""

from __future__ import annotations

import io
from pathlib import Path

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
    from tempfile import TemporaryDirectory
    from xml.etree import ElementTree
    from zipfile import ZipFile

    members = {name.rpartition("/")[2].lower(): name for name in source.members}
    traces = []
    with (
        damaged("OpenLab file"),
        ZipFile(io.BytesIO(source.data)) as archive,
        TemporaryDirectory(ignore_cleanup_errors=True) as folder,
    ):
        manifest = ElementTree.fromstring(archive.read(MANIFEST))
        fields = ("SampleName", "RunDateTime", "InjectionVolume")
        sample, stamp, volume = (manifest.findtext(f".//{{*}}{name}", "") for name in fields)
        metadata = details(sample, stamp, volume)
        for entry in manifest.iterfind(".//{*}Signal"):
            about = {field.tag.rpartition("}")[2]: field.text or "" for field in entry}
            # Pressure logs are .IT files, and spectra .UV files.
            if member := members.get(f"{about['TraceId'].lower()}.ch"):
                copy, data = Path(folder, "signal.ch"), archive.read(member)
                copy.write_bytes(data)  # rainbow reads only from a path
                time, signal, _ = decode(copy, data)
                check_count(signal.size, int(about.get("NumberOfValues") or 0))
                channel = about.get("Description") or about.get("ChannelName", "")
                unit = about.get("Units", "")
                traces.append(make_trace(time, signal, "ms", unit, channel, metadata))
    return traces

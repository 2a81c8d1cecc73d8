"""Files that are known but not read. Each is named, with the way to export it."""

from __future__ import annotations

import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE

from chromasn.errors import InputError
from chromasn.formats.containers.chemstation import version_of
from chromasn.formats.containers.ole import SIGNATURE, Streams, has_entry
from chromasn.formats.run_folders import refuse_unread
from chromasn.formats.source import Source, damaged
from chromasn.trace import Trace

TOP = 4096  # bytes that are searched
ANDI = "Export the chromatogram from the data system as AIA/ANDI (.cdf) or as text"
MZML = "Convert it to mzML with ProteoWizard's msconvert, or export the chromatogram as text"
SHIMADZU = "Right-click the file, File Conversion, Convert to ASCII, and include the chromatogram"
UNICORN = "In UNICORN's Evaluation, export the curves as .asc or .csv"
PEAKSIMPLE = "a binary PeakSimple .CHR file", "In PeakSimple, save the chromatogram as ASCII (.ASC)"
_XML = rb"(?:\xef\xbb\xbf)?\s*(?=<).*?"
# What the file's first bytes match, what it then is, and the remedy.
BY_START = (
    (_XML + rb"<GAML\b", "a GAML archive", ANDI),
    (_XML + rb"<mz(?:XML|Data)\b", "an mzXML or mzData file", MZML),
    (
        rb'\s*\{.*"(?:nValuesPerSecond|methodLocation)"',
        "an Inficon Fusion data file",
        "In the Micro GC Fusion's software, export the chromatogram as CSV",
    ),
    (rb"\x11\x47\x11\x47", "a UNICORN .res file", UNICORN),
    (rb"\x01\xa1F\0i\0n\0n\0i\0g\0a\0n", "a Thermo .raw file", MZML),
    (rb"PENX", "a PerkinElmer TotalChrom file", ANDI),
    (rb"%PDF", "a PDF document, such as a printed report", ANDI),
)
BY_STREAM = {
    "GCMS Raw Data": ("a Shimadzu GCMSsolution .qgd file", SHIMADZU),
    "GC Raw Data": ("a .gcd file of Shimadzu's older GCsolution", SHIMADZU),
    "File Property": ("a Shimadzu file without a detector channel", SHIMADZU),
    "SampleSubtree": ("a Sciex .wiff file", MZML),
}


def recognises(source: Source) -> bool:
    return bool(_known(source) or source.members or _is_binary(source))


def read(source: Source) -> list[Trace]:
    if not (known := _known(source)):
        refuse_unread(source.path.parent, "is a part of")
        refuse_unread(source.path.parent.parent, "is a part of")
        if source.data.startswith(SIGNATURE):
            with damaged("file"):  # if it was cut, the names of its streams may be lost
                Streams(source.data)
        if source.members:
            raise InputError("This is a ZIP archive", "Unpack it, and give the files inside")
        raise InputError("This is not text, nor a binary format that chromasn reads", ANDI)
    raise InputError(f"This is {known[0]}, which chromasn does not read", known[1])


def _is_binary(source: Source) -> bool:
    """Else a sound binary file would be called damaged text."""
    if 0 not in source.data[:TOP] or source.data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return False
    try:
        return not (source.encoding or source.text)
    except InputError:
        return True


def _known(source: Source) -> tuple[str, str] | None:
    top = source.data[:TOP]
    for pattern, what, remedy in BY_START:
        if re.match(pattern, top, re.S):
            return what, remedy
    if top.startswith(b"<TYPE>=") and top.rstrip(b"\0\x1a").count(0):
        return PEAKSIMPLE
    if (version := version_of(top)) and b"\0" in top:
        return f"an Agilent ChemStation file of version {version}", ANDI
    if any(name.startswith("Chrom.1") for name in source.members):
        return "a UNICORN result archive", UNICORN
    return next((known for name, known in BY_STREAM.items() if has_entry(source.data, name)), None)

"""Data systems that keep one injection in a folder."""

from __future__ import annotations

import os
from pathlib import Path

from chromasn.errors import InputError

# Folders that are not read, by an entry that they hold.
_WATERS = (
    "a Waters MassLynx .raw folder",
    "Convert it to netCDF with MassLynx's Databridge, or to mzML with ProteoWizard's msconvert",
)
UNREAD = {
    "_header.txt": _WATERS,
    "_functns.inf": _WATERS,
    "acqdata": (
        "an Agilent MassHunter run with its data in AcqData",
        "In MassHunter Qualitative Analysis, export the chromatograms as CSV;"
        " or convert the run to mzML with ProteoWizard's msconvert",
    ),
}


def run_files(path: Path) -> tuple[list[Path], list[Path]]:
    """An Agilent run's signal files, and its diode-array files; none if `path` is no folder."""
    entries = _entries(path) if os.path.isdir(path) else []  # noqa: PTH112 (Path's may raise)
    signals = [file for file in entries if file.suffix.lower() in (".ch", ".ms")]
    diode_arrays = [file for file in entries if file.suffix.lower() == ".uv"]
    if entries and not (signals or diode_arrays):
        refuse_unread(path)
    return signals, diode_arrays


def refuse_unread(folder: Path, relation: str = "is") -> None:
    """Name the data system of a folder that is known but not read."""
    for entry in _entries(folder):
        if known := UNREAD.get(entry.name.lower()):
            raise InputError(f"This {relation} {known[0]}, which chromasn does not read", known[1])


def _entries(folder: Path) -> list[Path]:
    try:  # macOS leaves a "._" file beside each one that it copies
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith("._"))
    except (OSError, ValueError):
        return []

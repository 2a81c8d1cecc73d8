"""The record: what went in, by what method and software, and who signs for it."""

from __future__ import annotations

import hashlib
import platform
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import PackageNotFoundError, version

from chromasn import __version__
from chromasn.method.toml_file import method_to_toml
from chromasn.report.chapters.remarks import on_edits
from chromasn.report.chapters.wording import SIMULATED, AnyAnalyte, counted, listed, verdict
from chromasn.report.document import Block, Heading, Listing, Paragraph, Signatures, Table
from chromasn.study.results import Study

# Those that read the files or compute the numbers.
PACKAGES = "numpy", "scipy", "numba", "pybaselines", "netCDF4", "python-calamine", "olefile", "xlrd"


@dataclass(frozen=True)
class Record:
    """When and with what a report was made."""

    created: str
    fingerprint: str  # of all the inputs and the method together
    versions: dict[str, str]

    @classmethod
    def of(cls, study: Study) -> Record:
        versions = {"chromasn": __version__, "Python": platform.python_version()}
        for package in PACKAGES:
            with suppress(PackageNotFoundError):
                versions[package] = version(package)
        versions["System"] = f"{platform.system()} {platform.machine()}"
        inputs = [study.sheet_sha256, *(run.sha256 or "" for run in study.runs)]
        text = "\n".join(
            [*inputs, method_to_toml(study.method), str(sorted(study.options.items()))]
        )
        return cls(
            created=datetime.now().astimezone().isoformat(" ", "minutes"),
            fingerprint=hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12],
            versions=versions,
        )


def blocks(study: Study, made: Record) -> Iterator[Block]:
    yield Heading("Record")
    yield Paragraph(
        "To check this report, run 'chromasn rerun' in its folder. That repeats the study from "
        "the raw files, and confirms the numbers or names the input that has changed. It also "
        f"prints the study's fingerprint, {made.fingerprint}, which stands at the foot of this "
        "report and comes from the inputs and the method below."
    )
    inputs = {study.sheet.name: study.sheet_sha256}
    inputs |= {run.file: run.sha256 or "could not be read" for run in study.runs}
    yield Table("Inputs", ["File", "SHA-256"], list(inputs.items()), "<<")
    yield Listing("The method as used, with every default", method_to_toml(study.method))
    options = [[name, str(value)] for name, value in study.options.items() if name != "thorough"]
    yield Table("Options for reading the files", ["Option", "Value"], options, "<<")
    yield Paragraph(", ".join(map(" ".join, made.versions.items())) + ".", "Software.")


def approval(analytes: Sequence[AnyAnalyte], simulated: bool = False) -> Iterator[Block]:
    """The page that is signed says by itself what failed and what is in doubt."""
    yield Heading("Approval")
    names: dict[str, list[str]] = {"FAIL": [], "PASS": [], "No criteria set": []}
    for one in analytes:
        names[verdict(one)[0]].append(one.name)
    names["Provisional limits"] = [one.name for one in analytes if one.limits.reported.provisional]
    names["Edited"] = [one.name for one in analytes if any(on_edits(one))]
    names["No limit"] = [one.name for one in analytes if not one.limits.reported.lod]
    every = f"all {counted(len(analytes), 'analyte')}" if analytes[1:] else analytes[0].name
    states = [
        f"{state}: {every if len(own) == len(analytes) else listed(own)}".rstrip(": ") + "."
        for state, own in names.items()
        if own
    ]
    yield Paragraph(" ".join([*[SIMULATED] * simulated, *states]), "Outcome.")
    yield Paragraph(
        "This report states what was calculated, and how. It makes no claim of compliance with "
        "any regulation: that judgement belongs to those who sign it."
    )
    yield Signatures(
        ["Prepared by", "Checked by", "Approved by"], ["Name", "Position", "Date", "Signature"]
    )

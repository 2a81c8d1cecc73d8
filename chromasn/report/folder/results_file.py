"""results.json: every number of a study, and what `rerun` needs to repeat it."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chromasn.errors import InputError
from chromasn.formats.source import naming, read_text
from chromasn.report.strict_json import FORMAT_VERSION, plain
from chromasn.study.results import Study

PAGE, PDF, RESULTS, METHOD = "report.html", "report.pdf", "results.json", "method.toml"
WORKBOOK = "report.xlsx"
OPTIONS = {"thorough": bool, "channel": str, "time_unit": str, "decimal": str, "encoding": str}


def results_of(study: Study) -> dict[str, Any]:
    """The study as plain data, with the verdicts that its properties give."""
    results: dict[str, Any] = {"passed": study.passed, **plain(study)}
    for entry, analyte in zip(results["analytes"], study.analytes, strict=True):
        entry["passed"] = analyte.passed
    return results


@dataclass(frozen=True)
class Stored:
    """An earlier report's results.json."""

    results: dict[str, Any]
    version: str  # of the chromasn that wrote it
    fingerprint: str  # at the foot of its pages
    options: dict[str, Any]
    sheet_places: tuple[Path, Path]  # from the report's folder, and where it was at first
    sheet_sha256: str
    inputs: dict[str, str | None]  # SHA-256 by the name in the sheet
    files: dict[str, str]  # the same for the report's own files


def read_stored(folder: Path) -> Stored:
    path = folder / RESULTS
    if not path.is_file():
        remedy = "Name the folder that 'chromasn validate' wrote"
        raise InputError(f"There is no {RESULTS} here", remedy, folder.resolve())
    with naming(path):
        text = read_text(path)
        try:
            return _stored(json.loads(text), folder)
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            remedy = "Restore it from a copy, or run 'chromasn validate' again"
            raise InputError("It is damaged, or not from 'chromasn validate'", remedy) from error


def _stored(results: dict[str, Any], folder: Path) -> Stored:
    if (version := results["format_version"]) > FORMAT_VERSION:
        cause = f"It has format_version {version}; this chromasn reads {FORMAT_VERSION}"
        raise InputError(cause, "Install a newer chromasn")
    record = results["record"]
    if not all(isinstance(value, OPTIONS[name]) for name, value in results["options"].items()):
        raise TypeError("options")
    return Stored(
        results=results,
        version=str(record["versions"]["chromasn"]),
        fingerprint=str(record.get("fingerprint")),
        options=results["options"],
        sheet_places=(folder / record["sheet_from_here"], Path(results["sheet"])),
        sheet_sha256=results["sheet_sha256"],
        inputs={str(run["file"]): run["sha256"] for run in results["runs"]},
        files={Path(name).name: sha256 for name, sha256 in record["files"].items()},
    )

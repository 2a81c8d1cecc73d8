"""The options that set a method, for every command that integrates."""

import inspect
import re
from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from chromasn.cli.terminal import tell
from chromasn.errors import InputError

if TYPE_CHECKING:
    from chromasn.method.settings import Method

PANEL = "The method (all optional; an option outranks the file)"
TO = re.compile(r"(?<=[^e\s])\s*(?:[-–:]|\.\.|\bto\b)\s*")  # between the two times of a range

Blank = Annotated[
    Path | None,
    typer.Option("--blank", metavar="FILE", help="A blank run, in which noise is measured."),
]


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=PANEL)


# Numbers arrive as text, so that the method reads them as it does in a file.
# fmt: off
OPTIONS = {
    "method_file": (Path, "--method", "FILE", "A method file, in TOML."),
    "save_method": (Path, "--save-method", "FILE", "Write the method as used, to replay it."),
    "analytes": (list[str], "--analyte", "NAME=TIME", "Name a peak: Caffeine=5.2, or =5.0-5.4."),
    "start": (str, "--start", "MIN", "Report no peak before this time."),
    "end": (str, "--end", "MIN", "Report no peak after this time."),
    "least_height": (str, "--least-height", "N", "Report no lower peak."),
    "least_area": (str, "--least-area", "N", "Report no smaller peak (signal × seconds)."),
    "least_signal_to_noise": (str, "--least-sn", "N", "Report no peak with a lower S/N."),
    "events": (list[str], "--event", "TYPE=FROM-TO",
               "off, valley, drop, tangent-skim, exponential-skim or negative-peaks: off=0-1.5."),
    "manual_peaks": (list[str], "--manual-peak", "FROM-TO", "Integrate between these limits."),
    "splits": (list[str], "--split", "MIN", "Put a drop line here."),
    "baseline": (str, "--baseline", "NAME", "auto, or any pybaselines method, such as arpls."),
    "baseline_options": (list[str], "--baseline-option", "KEY=VALUE", "Such as lam=1e9."),
    "fit": (str, "--fit", "emg|none", "Fit fused peaks with exponentially modified Gaussians."),
    "subtract_blank": (bool, "--subtract-blank", "", "Take the blank off before integrating."),
    "hold_up_time": (str, "--hold-up-time", "MIN", "For retention factors."),
    "convention": (str, "--sn-convention", "NAME", "2H/h (default), H/h, 2H/ASTM, H/RMS or H/6SD."),
    "widths": (str, "--noise-widths", "5..20", "Half-height widths of noise; 20 by default."),
    "window": (str, "--noise-window", "FROM-TO", "Measure noise between these times instead."),
}
# Only for a command that takes a sample sheet.
OF_A_STUDY = {
    "estimator": (str, "--estimator", "NAME", "Report this one, as your protocol names it."),
    "lod_estimator": (str, "--lod-estimator", "NAME", "The same for the LOD alone."),
    "loq_estimator": (str, "--loq-estimator", "NAME", "The same for the LOQ alone."),
    "decision": (str, "--decision", "lod|critical", "Samples are 'not detected' below it."),
    "model": (str, "--model", "NAME", "The calibration: line (default), quadratic or log-log."),
    "drift": (str, "--drift", "interpolate", "Correct drift between bracketing standards."),
    "injection_volumes": (str, "--injection-volumes", "sheet|files|ignore", "Which to apply."),
}
# fmt: on


def with_method(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all these options in place of its parameter `method`, which they fill."""
    own = inspect.signature(command).parameters
    options = OPTIONS | OF_A_STUDY if "sheet" in own else OPTIONS

    @wraps(command)
    def run(**given: Any) -> None:
        chosen = {key: value for key in options if (value := given.pop(key)) not in (None, [])}
        file, target = chosen.pop("method_file", None), chosen.pop("save_method", None)
        method = method_from(file, chosen, given.get("encoding"))
        if target is None:
            return command(**given, method=method)
        from chromasn.formats.output import check_target, write_file
        from chromasn.method.toml_file import method_to_toml

        values = [file, *given.values()]
        values += [item for value in values if isinstance(value, list) for item in value]
        inputs = [value for value in values if isinstance(value, str | Path)]
        check_target(target, given.get("overwrite", False), inputs)
        failure = None
        try:
            command(**given, method=method)
        except typer.Exit as end:  # a failed criterion, or one bad file, does not spoil the method
            failure = end
        write_file(target, method_to_toml(method), given.get("overwrite", False))
        tell(f"Saved the method as {target}")
        if failure:
            raise failure

    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = [one.replace(kind=keyword) for key, one in own.items() if key != "method"]
    for key, (kind, *about) in options.items():
        annotation = Annotated[kind | None, _option(*about)]  # type: ignore[valid-type]
        parameters.append(inspect.Parameter(key, keyword, default=None, annotation=annotation))
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run


def method_from(file: Path | None, chosen: dict[str, Any], encoding: str | None) -> "Method":
    """The method of a file, or the default one, as changed by some of the `OPTIONS`."""
    from chromasn.method.settings import Method

    if file is None:
        method = Method()
    else:
        from chromasn.method.toml_file import read_method

        method = read_method(file, encoding)
    for key, value in chosen.items():  # one at a time, to name the option that is at fault
        try:
            method = Method(**_changed(asdict(method), key, value, chosen))
        except InputError as error:
            flag = (OPTIONS | OF_A_STUDY)[key][1]
            raise InputError(error.cause, error.remedy, place=flag) from None
    return method


def _changed(method: dict[str, Any], key: str, value: Any, chosen: dict[str, Any]) -> Any:
    """The method's sections with one option applied. Edits add to those of the file."""
    integration, noise = method["integration"], method["noise"]
    if key == "analytes":
        added = [_analyte(text) for text in value]
        names = {analyte["name"].casefold() for analyte in added}
        method[key] = [*(one for one in method[key] if one["name"].casefold() not in names), *added]
    elif key == "events":
        pairs = (text.partition("=") for text in value)
        method[key] += tuple({"type": kind, **_range(times or "-")} for kind, _, times in pairs)
    elif key == "manual_peaks":
        method[key] += tuple(map(_range, value))
    elif key == "splits":
        method[key] += tuple({"time": text} for text in value)
    elif key == "baseline_options":
        integration[key].update(_pair(text, "lam=1e9") for text in value)
    elif key == "window":
        noise.update(_range(value))
    elif key == "widths":
        noise.update(widths=value, start=None, end=None)
    elif key == "convention":
        noise[key] = value
    elif key == "estimator":
        method["limits"].update(estimator=value, lod_estimator=None, loq_estimator=None)
    elif key in ("model", "drift", "injection_volumes"):
        method["calibration" if key in method["calibration"] else "samples"][key] = value
    elif key in OF_A_STUDY:
        method["limits"][key] = value
    else:
        if key == "baseline" and value.lower() != integration[key]:
            integration["baseline_options"] = {}
        if key == "start" and "end" in chosen:
            integration["end"] = None
        integration[key] = value
    return method


def _pair(text: str, example: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise InputError(f"'{text}' has no equals sign", f"Write it as {example}")
    return name.strip(), value.strip()


def _range(text: str) -> dict[str, str]:
    """Either time may be left out."""
    times = TO.split(f"|{text}", maxsplit=1)
    if len(times) != 2:
        raise InputError(f"'{text}' is not a range of times", "Write it as 4.8-5.3")
    start, end = times[0].removeprefix("|").strip(), times[1].strip()
    return {key: time for key, time in {"start": start, "end": end}.items() if time}


def _analyte(text: str) -> dict[str, Any]:
    from chromasn.method.edits import ManualPeak

    name, times = _pair(text, "Caffeine=5.2")
    if not TO.search(times):
        return {"name": name, "retention_time": times}
    limits: dict[str, Any] = {"start": "", "end": "", **_range(times)}
    span = ManualPeak(**limits)
    middle, half = (span.start + span.end) / 2, (span.end - span.start) / 2
    return {"name": name, "retention_time": round(middle, 9), "window": round(half, 9)}

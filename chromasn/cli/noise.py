"""`chromasn noise`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from chromasn.cli.file_options import Channel, Decimal, Encoding, Overwrite, TimeUnit
from chromasn.cli.method_options import Blank, method_from
from chromasn.cli.terminal import show, tell, wrapped
from chromasn.display import figure, text_table
from chromasn.errors import InputError

if TYPE_CHECKING:
    from chromasn.processing.noise_conventions import Survey

PICTURES = ("png", "svg", "pdf")
MEASURES = {
    "peak_to_peak": "Peak to peak (h)",
    "astm": "ASTM segments",
    "rms": "RMS",
    "six_sigma": "6 SD",
    "drift": "Drift per {}",
}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def noise(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A blank or any other run.")],
    start: Annotated[str | None, _option("MIN", "Measure noise from this time.")] = None,
    end: Annotated[str | None, _option("MIN", "Measure noise up to this time.")] = None,
    noise_widths: Annotated[str | None, _option("5..20", "Or in this many peak widths.")] = None,
    blank: Blank = None,
    channel: Channel = None,
    method: Annotated[Path | None, _option("FILE", "A method file, in TOML.")] = None,
    plot: Annotated[Path | None, _option("FILE", "Draw the window: .png, .svg or .pdf.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
    overwrite: Overwrite = False,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Show the noise, and each peak's S/N, by every convention side by side."""
    from chromasn.formats import RawFile, pick_channel, read
    from chromasn.formats.output import check_target, write_file
    from chromasn.method.settings import NoiseRule
    from chromasn.method.toml_file import unused_edits
    from chromasn.processing.noise_conventions import survey
    from chromasn.report.strict_json import to_json

    if plot and (kind := plot.suffix.lower()[1:]) not in PICTURES:
        raise InputError("This is no name for a picture", "End it in .png, .svg or .pdf", plot)
    if plot:
        check_target(plot, overwrite, filter(None, (file, blank, method)))
    chosen = method_from(method, {"widths": noise_widths} if noise_widths else {}, encoding)
    reading = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
    trace, reference = read(file, channel, **reading), None
    if blank:
        blanks = RawFile(blank, **reading).traces_with(channel)
        reference = pick_channel(blanks, trace.channel if len(blanks) > 1 else None)
    if start or end:
        first, last = (reference or trace).time[[0, -1]]
        window: dict[str, Any] = {"start": start or first, "end": end or last}
        chosen = replace(chosen, noise=NoiseRule(**window))
    found = survey(trace, chosen, reference)
    if plot:
        from chromasn.report.peak_plots import picture_bytes, plot_noise

        write_file(
            plot, picture_bytes(plot_noise(found.source, found.noise.window), kind), overwrite
        )
    show(to_json(_document(found, file)) if json else _text(found))
    for warning in *found.warnings, *unused_edits(chosen, [(file, trace.channel)]):
        tell(wrapped(warning, "Warning: "))


def _document(found: "Survey", file: str) -> dict[str, Any]:
    source = found.source
    return {
        "file": file,
        "noise_file": source.metadata["file"],
        "channel": source.channel,
        "unit": source.unit,
        **{key: getattr(found.noise, key) for key in (*MEASURES, "window", "flags")},
        "peaks": found.peaks,
        "warnings": found.warnings,
    }


def _text(found: "Survey") -> str:
    from chromasn.processing import flags
    from chromasn.processing.noise import ASTM_WINDOW
    from chromasn.report.axis import XAxis

    source, ((start, end),) = found.source, found.noise.window
    unit, axis = source.unit or "signal", XAxis.of(source)
    name = ", ".join(filter(None, (source.metadata["file"], source.channel)))
    rows = [
        [label.format(axis.unit), figure(getattr(found.noise, key), 4)]
        for key, label in MEASURES.items()
    ]
    lines = [f"{name}: {start:.2f} to {end:.2f} {axis.unit}", ""]
    lines.append(text_table(["Noise", unit], rows, "<"))
    lines += [wrapped(flags.MEANINGS[flag]) for flag in found.noise.flags]
    if found.noise.astm is None:
        lines.append("The window is shorter than one ASTM segment.")
    elif end - start < ASTM_WINDOW:
        lines.append(f"Segments of 0.1 {axis.unit} are Agilent's extension, and not ASTM E685.")
    if found.peaks:
        headings = ["Peak", axis.title, f"H ({unit})", f"h ({unit})"]
        rows = [
            [
                peak.name or str(number),
                f"{peak.retention_time:.3f}",
                figure(peak.height, 4),
                figure(peak.peak_to_peak, 4),
                *map(figure, peak.signal_to_noise.values()),
                f"{window[0][0]:.2f}-{window[-1][1]:.2f}" if (window := peak.noise_window) else "-",
                ", ".join(peak.flags),
            ]
            for number, peak in enumerate(found.peaks, 1)
        ]
        headings += [*found.peaks[0].signal_to_noise, f"Window ({axis.unit})", "Flags"]
        table = text_table(headings, rows, "<".rjust(len(headings), ">"))
        lines += ["", "S/N of each peak, with the noise in its own window", "", table]
    return "\n".join(lines)

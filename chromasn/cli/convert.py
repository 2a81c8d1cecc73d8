"""`chromasn convert`."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.file_options import Channel, Decimal, Encoding, Overwrite, TimeUnit
from chromasn.cli.terminal import tell, wrapped
from chromasn.errors import InputError

ANDI_SUFFIXES = (".cdf", ".nc", ".aia")


def convert(
    source: Annotated[str, typer.Argument(metavar="IN", help="Any file that chromasn reads.")],
    target: Annotated[str, typer.Argument(metavar="OUT", help="A name ending in .cdf or .csv.")],
    channel: Channel = None,
    method: Annotated[
        str | None, typer.Option(metavar="FILE", help="A method file, for the peak table.")
    ] = None,
    overwrite: Overwrite = False,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Write a trace as AIA/ANDI, with its peak table, or as CSV."""
    from chromasn.formats import read
    from chromasn.formats.output import check_target, trace_csv, write_file

    if (suffix := Path(target).suffix.lower()) not in (*ANDI_SUFFIXES, ".csv"):
        remedy = "End it in .cdf for AIA/ANDI, or in .csv"
        raise InputError("The name does not say which format to write", remedy, target)
    check_target(target, overwrite, filter(None, (source, method)))
    trace = read(source, channel, time_unit=time_unit, decimal=decimal, encoding=encoding)
    written, warnings = f"{trace.time.size:,} points", trace.warnings
    if suffix == ".csv":
        content = trace_csv(trace)
    else:
        from chromasn.formats.andi_writer import andi_bytes
        from chromasn.method.toml_file import read_method
        from chromasn.processing.pipeline import process

        result = process(trace, read_method(method) if method else None)
        content, warnings = andi_bytes(trace, result.peaks, result.baseline), result.warnings
        written += f" and {len(result.peaks)} peak{'s' * (len(result.peaks) != 1)}"
    write_file(target, content, overwrite)
    for warning in warnings:
        tell(wrapped(warning, "Warning: "))
    tell(f"Wrote {written} to {target}")

"""`chromasn peaks`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from chromasn.cli.file_options import Channel, Decimal, Encoding, Overwrite, TimeUnit
from chromasn.cli.method_options import Blank, with_method
from chromasn.cli.terminal import tell
from chromasn.errors import InputError

if TYPE_CHECKING:
    from chromasn.method.settings import Method

MANY = "Many files"


def _option(names: str, text: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(*names.split(), help=text, metavar=metavar, **more)


Files = Annotated[
    list[str],
    typer.Argument(metavar="FILE", help="Files, folders, or patterns such as *.cdf."),
]
Output = Annotated[Path | None, _option("--output -o", "Write a .csv or .json file.", "FILE")]
Json = Annotated[bool, _option("--json", "Print JSON instead of tables.")]
Csv = Annotated[bool, _option("--csv", "Print CSV instead of tables.")]
Plot = Annotated[
    Path | None,
    _option("--plot", "Draw the runs into a folder, or one as .png, .svg or .pdf.", "PATH"),
]
OnePeak = Annotated[
    str | None,
    _option("--peak", "With --plot: draw a peak with its H, noise window and h.", "N|NAME|all"),
]
Compare = Annotated[bool, _option("--compare", "Show the vendor's figures beside ours.")]
Suitability = Annotated[
    bool, _option("--suitability", "Show plates, tailing, resolution and the like.")
]
Resume = Annotated[
    bool, _option("--resume", "Do only the files that --output still lacks.", rich_help_panel=MANY)
]
Workers = Annotated[
    int | None,
    _option("--workers", "Use this many cores, not all.", "N", min=1, rich_help_panel=MANY),
]
Scheduler = Annotated[
    str | None, _option("--scheduler", "Work on a Dask cluster.", "ADDRESS", rich_help_panel=MANY)
]


@with_method
def peaks(
    files: Files,
    output: Output = None,
    json: Json = False,
    csv: Csv = False,
    plot: Plot = None,
    peak: OnePeak = None,
    channel: Channel = None,
    blank: Blank = None,
    compare: Compare = False,
    suitability: Suitability = False,
    overwrite: Overwrite = False,
    resume: Resume = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    *,
    method: "Method",
) -> None:
    """Find and integrate the peaks of every channel, and give their S/N.

    A bad file is reported, the others are still done, and the exit status is 2.
    """
    for wrong, cause, remedy in [
        (json and csv, "Only one of --json and --csv can be printed", "Write the other with -o"),
        (peak and not plot, "--peak chooses what --plot draws", "Add --plot peak.png"),
        (resume and not output, "--resume goes on with an output file", "Add -o peaks.csv"),
        (workers and scheduler, "A cluster has its own workers", "Leave out --workers"),
    ]:
        if wrong:
            raise InputError(cause, remedy)
    from chromasn.batch.file_patterns import find_runs
    from chromasn.batch.peak_tables import make_job
    from chromasn.cli.peaks.destinations import OutputFile
    from chromasn.cli.peaks.running import Batch
    from chromasn.cli.peaks.tally import some_of
    from chromasn.report.batch.file_output import OutputMaker
    from chromasn.report.batch.pictures import plan_pictures
    from chromasn.report.batch.records import View

    found = find_runs(files)
    if found.passed_over:
        tell(f"Passed over, as no chromatograms: {some_of(found.passed_over)}")
    reading = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
    job = make_job(method, blank, channel, reading)
    view = View(method, str(blank) if blank else None, compare, suitability)
    target = OutputFile(output, resume) if output else None
    screen = "json" if json else "csv" if csv else None if target else "text"
    forms = sorted(set(filter(None, (screen, target.form if target else None))))
    pictures = plan_pictures(plot, found.runs, peak) if plot else None
    maker = OutputMaker(job, view, forms, pictures)
    tally = Batch(maker, found.runs, screen, target, overwrite, workers, scheduler).run()
    tally.sum_up(screen == "text", output)
    if tally.failed:
        raise typer.Exit(2)

"""The results as Markdown and as a plot."""

import os
import platform
import re
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import numpy as np

from chromasn.display import figure
from chromasn.report import style

DOCS = Path(__file__).resolve().parents[2] / "docs"
PACKAGES = "chromasn", "numba", "numpy", "scipy", "pybaselines", "mocca2", "pyopenms", "hplc-py"
COLOURS = style.BLUE, style.INK, style.ORANGE, style.GREEN, style.GREY


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def _scores_table(scores, headings, cells):
    rows = [
        [
            name + f" (failed on {score.failures})" * bool(score.failures),
            figure(score.milliseconds),
            f"{score.milliseconds / scores['chromasn'].milliseconds:,.1f}",
            f"{100 * np.mean(score.found):.1f}" if score.found else "-",
            f"{np.mean(score.extra):.1f}",
            *cells(score),
        ]
        for name, score in scores.items()
    ]
    return table(["Tool", "ms a trace", "× chromasn", *headings], rows)


def race_table(scores, simulated):
    def medians(score):
        errors = [score.errors[small] for small in ([True, False] if simulated else [False])]
        return [figure(100 * np.median(some), 2) if some else "-" for some in errors]

    if simulated:
        headings = ["Found (%)", "False peaks", "Error at S/N 3-10 (%)", "at 30+ (%)"]
    else:
        headings = ["Vendor's peaks found (%)", "Other peaks", "Area difference (%)"]
    return _scores_table(scores, headings, medians)


def hard_table(scores):
    def right(score):
        return [f"{100 * np.sum(np.less(score.errors[False], 0.1)) / len(score.found):.1f}"]

    return _scores_table(scores, ["Found (%)", "False peaks", "Areas within 10 % (%)"], right)


def machine():
    processor, versions = platform.processor() or platform.machine(), []
    with suppress(OSError):
        named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor = named[1] if named else processor
    for package in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    system = f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
    return f"Measured on: {processor}, {system}.\nVersions: {', '.join(versions)}."


def plot(races):
    """`races` has the scores of each tool, by the number of points."""
    picture = style.new_figure(9, 3.6)
    speed, accuracy = picture.subplots(1, 2)
    sizes = list(races)
    usual = races[sizes[1]]
    for (name, score), colour in zip(usual.items(), COLOURS, strict=False):
        times = [races[size][name].milliseconds for size in sizes]
        speed.loglog(sizes, times, "o-", color=colour, label=name)
        accuracy.semilogx(
            score.milliseconds, 100 * np.median(score.errors[True]), "o", color=colour
        )
    speed.set(xlabel="Points in the trace", ylabel="Time (ms)")
    speed.set_xticks(sizes, [f"{size:,}" for size in sizes])
    speed.set_xticks([], minor=True)
    accuracy.set(xlabel=f"Time at {sizes[1]:,} points (ms)", ylabel="Area error at S/N 3-10 (%)")
    accuracy.set_ylim(0, 1.1 * accuracy.get_ylim()[1])
    style.log_axis(speed.yaxis)
    style.log_axis(accuracy.xaxis)
    picture.legend(loc="outside upper center", ncols=len(usual), frameon=False)
    return picture


def update_docs(text, races):
    (DOCS / "images").mkdir(exist_ok=True)
    plot(races).savefig(DOCS / "images" / "speed.png")
    page = (DOCS / "speed.md").read_text(encoding="utf-8")
    before, _, after = re.split(r"(?m)^<!-- /?measured -->$", page)
    page = f"{before}<!-- measured -->\n{text}\n<!-- /measured -->{after}"
    (DOCS / "speed.md").write_text(page, encoding="utf-8")

"""How soon the page answers, on the demo and on three large simulated studies.

    python benchmarks/app.py [--browser]

Each figure is the processor time of the server, JSON included; the median of several tries.
An edit is timed from its saving until the new limits have been sent, and is set against a whole
`chromasn.validate` of the same study. `--browser` adds the time by the clock until Chromium has
drawn each screen, and needs the `test` extra.
"""

import argparse
import json
import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from threading import Thread

import numpy as np

import chromasn
from chromasn.app.routes import answer
from chromasn.app.server import Server
from chromasn.app.session import Session
from chromasn.display import text_table
from chromasn.formats.andi_writer import andi_bytes
from chromasn.method.toml_file import read_method
from chromasn.study.demo import write_demo

LEVELS = (0, 1, 2, 5, 10, 20)
MOST_OF_A_VALIDATION = 1 / 3
TRIES = 5
DRAWN = {"Files": ".below .note", "Sheet": "td.at", "Results": ".point", "Review": ".knob"}


def write_study(folder, injections, analytes, points):
    rng, minutes = np.random.default_rng(0), np.linspace(0, 10 + analytes, points)
    peaks = sum(np.exp(-0.5 * ((minutes - 5 - n) / 0.03) ** 2) for n in range(analytes))
    rows = ["file,amount"]
    folder.mkdir()
    for number in range(injections):
        amount = LEVELS[number % len(LEVELS)]
        trace = chromasn.Trace(minutes, 20 * amount * peaks + rng.normal(size=points), "mAU")
        (folder / f"{number}.cdf").write_bytes(andi_bytes(trace))
        rows.append(f"{number}.cdf,{amount}")
    (folder / "sheet.csv").write_text("\n".join(rows))
    return folder / "sheet.csv"


STUDIES = {
    "Demo": write_demo,
    "480 injections": partial(write_study, injections=480, analytes=1, points=4000),
    "50 analytes": partial(write_study, injections=18, analytes=50, points=15_000),
    "A million points": partial(write_study, injections=6, analytes=1, points=1_000_000),
}


def once(job):
    start = time.process_time()
    job()
    return time.process_time() - start


def seconds(job):
    return median(once(partial(job, number)) for number in range(TRIES))


def of_server(session, sheet):
    def call(name, **body):
        return json.loads(answer(session, name, body).body)

    def settled():
        session.workspace.worker.wait()
        return call("status")

    def look(run):
        shown = call("injection", analyte=0, run=run)
        call("curves", sources=[{"run": run, "file": shown["file"]}])
        call("curves", sources=[shown["noise"]["source"]])
        return shown

    def dragged(step):
        peak = shown["analyte"]
        entry = {"start": peak["start"], "end": peak["end"] + 0.01 * (step + 1)}
        edit = {"kind": "manual_peaks", "entry": entry | {"analyte": peak["name"]}, "all": False}
        return edit | {"run": 4, "file": shown["file"], "time": peak["time"], "reason": "A trial"}

    def edit(step):
        revision = session.workspace.revision()
        call("change", change="correct", label="", revision=revision, **dragged(step))
        assert settled()["current"]
        assert call("injection", analyte=0, run=4)["automatic"]

    # Read now, before the edits go into it.
    method = next(map(read_method, sheet.parent.glob("method.toml")), None)
    session.open(sheet)
    assert settled()["study"]
    shown = look(4)
    figures = {
        "Files": seconds(lambda _: call("files")),
        "Sheet": seconds(lambda _: call("sheet")),
        "Results": seconds(lambda _: call("results", analyte=0)),
        "Next injection": seconds(look),
        "Area while dragging": seconds(lambda step: call("preview", **dragged(step))),
    }
    # In turns, since the machine's speed changes with its load.
    whole, edited = [], []
    for step in range(TRIES):
        whole.append(once(partial(chromasn.validate, sheet, method)))
        edited.append(once(partial(edit, step)))
    return {"Whole validation": median(whole)} | figures | {"Edit to limits": median(edited)}


def in_browser(session):
    from playwright.sync_api import sync_playwright

    server, figures = Server(session), {}
    Thread(target=server.run, daemon=True).start()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(f"{server.url}#Report")
        page.locator(".report").wait_for()
        for step, part in DRAWN.items():
            start = time.perf_counter()
            page.locator("nav a", has_text=step).click()
            page.locator(part).first.wait_for()
            figures[f"{step}, drawn"] = time.perf_counter() - start
    server.stop()
    return figures


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--browser", action="store_true")
    with_browser, columns = parser.parse_args().browser, []
    for write in STUDIES.values():
        with tempfile.TemporaryDirectory() as scratch:
            session = Session()
            figures = of_server(session, write(Path(scratch, "study")))
            columns.append(figures | (in_browser(session) if with_browser else {}))
    shares = [one["Edit to limits"] / one["Whole validation"] for one in columns]
    rows = [[name, *(f"{1000 * one[name]:.0f}" for one in columns)] for name in columns[0]]
    rows.append(["Edit / validation", *(f"{share:.2f}" for share in shares)])
    print(text_table(["ms", *STUDIES], rows, "<"))
    return max(shares) > MOST_OF_A_VALIDATION


if __name__ == "__main__":
    sys.exit(main())

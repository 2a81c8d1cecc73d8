"""Time several tools on the same traces, and score what they report."""

import contextlib
import io
import warnings
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np

ROUND = 5  # traces a turn, so that a busy moment of the machine falls on every tool alike


@dataclass
class Score:
    seconds: list = field(default_factory=list)
    found: list = field(default_factory=list)  # for each known peak, whether it was
    extra: list = field(default_factory=list)  # for each trace, reported peaks that are not known
    errors: dict = field(default_factory=lambda: {True: [], False: []})  # small peaks, and others
    failures: int = 0

    @property
    def milliseconds(self):
        return 1000 * np.median(self.seconds) if self.seconds else np.nan

    def add(self, case, rows):
        matched = set()
        for peak in case.known:
            near = [row for row in rows if abs(row[0] - peak.time) < peak.reach]
            self.found.append(bool(near))
            if near:
                matched.add(best := max(near, key=lambda row: row[1]))
                if peak.area:
                    self.errors[peak.is_small].append(abs(best[1] / peak.area - 1))
        self.extra.append(len(rows) - len(matched))


def race(tools, cases):
    scores = {name: Score() for name in tools}
    for first in range(0, len(cases), ROUND):
        for name, tool in tools.items():
            for case in cases[first : first + ROUND]:
                _attempt(tool, case, scores[name])
    return scores


def _attempt(tool, case, score):
    with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
        start = perf_counter()
        try:
            rows = tool(case.time, case.signal)
        except Exception:  # counted, and shown in the table
            score.failures, rows = score.failures + 1, []
        else:
            score.seconds.append(perf_counter() - start)
    score.add(case, rows)

"""Timed events that say how fused peaks are divided."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.processing import flags
from chromasn.processing.controls.bench import Bench
from chromasn.processing.controls.chain import Chain
from chromasn.processing.controls.drafts import Draft, groups, in_order
from chromasn.processing.controls.skims import skim, valley_to_valley
from chromasn.processing.edits import Event

Rules = dict[float, str]  # the type of event for the peak at each apex

DIVIDING = ("valley", "drop", "tangent-skim", "exponential-skim")


def divide(bench: Bench, drafts: Sequence[Draft], events: Sequence[Event]) -> list[Draft]:
    """Redraw the groups that these events reach. Where two events overlap, the later one holds."""
    divided = []
    for group in groups(drafts):
        rules: Rules = {
            draft["apex"]: event.type
            for event in events
            for draft in group
            if event.type in DIVIDING and event.covers(bench.time(draft))
        }
        divided += _divided(bench, group, rules) if len(group) > 1 else group
    return in_order(divided)


def _divided(bench: Bench, group: list[Draft], rules: Rules) -> list[Draft]:
    """A peak that its rule would leave with no area is spared that rule, and flagged."""
    spared: Rules = {}
    while rules:
        new = _redrawn(bench, group, rules)
        failed = [draft for draft in new if min(draft["area"], draft["height"]) <= 0]
        if not failed:
            group = new
            break
        for draft in failed[: len(rules)]:
            apex = min(rules, key=lambda apex: abs(apex - draft["apex"]))
            spared[apex] = rules.pop(apex)
    for apex, rule in spared.items():
        i = int(np.argmin([abs(draft["apex"] - apex) for draft in group]))
        group[i] = group[i].marked(f"{flags.EVENT_FAILED}: {rule}")
    return group


def _redrawn(bench: Bench, group: Sequence[Draft], rules: Rules) -> list[Draft]:
    def rule(draft: Draft) -> str:
        return rules.get(draft["apex"], "")

    def is_freed(rider: Draft) -> bool:
        """A peak on a low hump is skimmed already, and could not be skimmed off it anew."""
        on_hump = any(other["height"] < rider["height"] for other in rider.carriers(group))
        return bool(rule(rider)) and not (rule(rider).endswith("skim") and on_hump)

    chain = Chain(bench, group, is_freed)
    for link in sorted(chain.links, key=lambda link: chain.net[link.apex - chain.first]):
        if rule(link).endswith("skim"):
            skim(chain, chain.links.index(link), rule(link) == "exponential-skim")
    links = [
        valley_to_valley(chain, link) if rule(link) == "valley" else link
        for link in chain.dropped()
    ]
    mark = f"{flags.BY_EVENT}: {' and '.join(dict.fromkeys(rules.values()))}"
    return bench.revised(group, [*links, *chain.riders], mark)

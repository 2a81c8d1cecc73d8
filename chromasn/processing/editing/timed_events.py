"""Timed events that say how fused peaks are divided."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.method.edits import DIVIDING, Event, by_rank
from chromasn.processing import flags
from chromasn.processing.editing.editable_peak import EditablePeak, groups, in_order
from chromasn.processing.editing.fused_group import FusedGroup
from chromasn.processing.editing.remeasure import Remeasurer
from chromasn.processing.editing.skims import skim, valley_to_valley

Rules = dict[float, str]  # the type of event for the peak at each apex


def divide(
    run: Remeasurer, peaks: Sequence[EditablePeak], events: Sequence[Event]
) -> list[EditablePeak]:
    """Redraw the groups that these events reach. Where two events overlap, the later one holds."""
    divided, ranked = [], by_rank(events)
    for group in groups(peaks):
        rules: Rules = {
            peak["apex"]: event.type
            for event in ranked
            for peak in group
            if event.type in DIVIDING and event.covers(run.time(peak))
        }
        divided += _divided(run, group, rules) if len(group) > 1 else group
    return in_order(divided)


def _divided(run: Remeasurer, group: list[EditablePeak], rules: Rules) -> list[EditablePeak]:
    """A peak that its rule would leave with no area is spared that rule, and flagged."""
    spared: Rules = {}
    while rules:
        new = _redrawn(run, group, rules)
        failed = [peak for peak in new if min(peak["area"], peak["height"]) <= 0]
        if not failed:
            group = new
            break
        for peak in failed[: len(rules)]:
            apex = min(rules, key=lambda apex: abs(apex - peak["apex"]))
            spared[apex] = rules.pop(apex)
    for apex, rule in spared.items():
        i = int(np.argmin([abs(peak["apex"] - apex) for peak in group]))
        group[i] = group[i].marked(f"{flags.EVENT_FAILED}: {rule}")
    return group


def _redrawn(run: Remeasurer, group: Sequence[EditablePeak], rules: Rules) -> list[EditablePeak]:
    def rule(peak: EditablePeak) -> str:
        return rules.get(peak["apex"], "")

    def is_freed(rider: EditablePeak) -> bool:
        """A peak on a low hump is skimmed already, and could not be skimmed off it anew."""
        on_hump = any(other["height"] < rider["height"] for other in rider.carriers(group))
        return bool(rule(rider)) and not (rule(rider).endswith("skim") and on_hump)

    fused = FusedGroup(run, group, is_freed)
    for member in sorted(fused.members, key=lambda member: fused.net[member.apex - fused.first]):
        if rule(member).endswith("skim"):
            skim(fused, fused.members.index(member), rule(member) == "exponential-skim")
    members = [
        valley_to_valley(fused, member) if rule(member) == "valley" else member
        for member in fused.dropped()
    ]
    mark = f"{flags.BY_EVENT}: {' and '.join(dict.fromkeys(rules.values()))}"
    return run.revised(group, [*members, *fused.riders], mark)

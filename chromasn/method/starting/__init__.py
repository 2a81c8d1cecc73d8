"""Method files to start from. Their figures are the user's to check."""

from __future__ import annotations

from importlib.resources import files

from chromasn.errors import InputError, suggest

STARTING = {
    "ich-q2-impurities": "Impurities in a medicine, after ICH Q2 and Q3A",
    "ich-m10": "Chromatographic bioanalysis, after ICH M10",
    "sante": "Pesticide residues in food and feed, after SANTE/11312/2021",
}
CAVEAT = (
    "Check every figure against your own copy of the guideline and your protocol: guidelines "
    "are revised, and ask for much that is not judged here. Passing these criteria is no claim "
    "of compliance."
)


def starting_method(name: str) -> str:
    """The text of the method file. Any part of a name will do, if it fits only one."""
    from textwrap import fill

    typed = "-".join(name.casefold().replace("_", " ").split())
    if len(fitting := [known for known in STARTING if typed in known]) != 1:
        raise InputError(f"There is no starting method '{name}'", suggest(typed, STARTING))
    head = fill(
        f"{STARTING[fitting[0]]}. {CAVEAT}", 88, initial_indent="# ", subsequent_indent="# "
    )
    return f"{head}\n\n{files(__name__).joinpath(f'{fitting[0]}.toml').read_text('utf-8')}"

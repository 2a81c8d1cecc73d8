"""The sections of a method that concern a whole study."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class LimitSettings:
    """The options of `estimate_limits`."""


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    """How the injections of a sequence are treated."""


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """What a study must achieve to pass."""

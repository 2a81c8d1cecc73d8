"""Planning a study: what to prepare, and in what order to inject it."""

from chromasn.study.plan.expectation import Expectation, expect_from_guess, expect_from_sheet
from chromasn.study.plan.sequence import Plan, make_plan

__all__ = ["Expectation", "Plan", "expect_from_guess", "expect_from_sheet", "make_plan"]

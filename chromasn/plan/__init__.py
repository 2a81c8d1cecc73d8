"""Planning a study: what to prepare, and in what order to inject it."""

from chromasn.plan.expected_lod import Expectation, expect_from_guess, expect_from_sheet
from chromasn.plan.injection_list import Plan, make_plan

__all__ = ["Expectation", "Plan", "expect_from_guess", "expect_from_sheet", "make_plan"]

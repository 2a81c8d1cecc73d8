"""Amounts against responses: lines, models of scatter, and reading an amount back."""

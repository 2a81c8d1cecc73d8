"""Arguments and printing. One module a command; each imports its heavy parts when it runs."""

from chromasn.cli.app import main

__all__ = ["main"]

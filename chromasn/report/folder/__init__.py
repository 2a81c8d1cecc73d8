"""The report's folder: writing it, and checking it again later."""

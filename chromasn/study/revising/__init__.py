"""Changing a study step by step. Its sheet and its method file hold every change."""

"""Plots and documents. Nothing here computes a result."""

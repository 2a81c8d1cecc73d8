"""Plots and documents. Nothing here computes a result.

Study ─▶ chapters ─▶ Contents ─▶ layout ─▶ report.html, report.pdf ─┐
  └────────────────────────────▶ tables, results.json, method.toml ─┴─▶ folder
"""

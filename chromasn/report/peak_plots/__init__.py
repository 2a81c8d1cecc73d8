"""Pictures of a run, of one peak, and of a noise window."""

from chromasn.report.peak_plots.drawing import picture_bytes
from chromasn.report.peak_plots.peak import plot_noise, plot_peak
from chromasn.report.peak_plots.run import plot_run

__all__ = ["picture_bytes", "plot_noise", "plot_peak", "plot_run"]

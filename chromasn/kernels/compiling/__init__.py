"""numba's compiler, less the work that kernels do not need. It gives the same numbers sooner.

This builds on numba's inner classes, so `kernels/compiler.py` uses it only with known versions.
"""

"""From raw HPLC and GC files to peaks, objective S/N, LOD and LOQ.

`__all__` is the public interface; everything else is internal.
"""

from importlib import import_module
from typing import Any

__version__ = "1.1.0"

# Each name loads its module on first use, so that `chromasn --help` starts at once.
_HOMES = {
    "InputError": "errors",
    "Trace": "trace",
    "read": "formats",
    "read_all": "formats",
    "Method": "method.settings",
    "read_method": "method.toml_file",
    "process": "processing.pipeline",
    "process_files": "batch.peak_tables",
    "measure_noise": "processing.noise",
    "estimate_limits": "limits",
    "validate": "study.validation",
    "write_report": "report.folder.writing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chromasn' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"chromasn.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

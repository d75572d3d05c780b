"""Stability of thin-walled beams, columns and frames.

    import warpbeam as wb

    result = wb.buckle(wb.read("beam.toml"), modes=3)
    result.modes[0].factor

`read` and `Model` make a model. `buckle`, `static`, `collapse`, `vibrate`, `local` and `check` analyse it,
`sweep` and `brace` vary it, and `write_report` gathers the results.
Every result and every `WarpbeamError` has `diagnostics`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from warpbeam.report.version import VERSION
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, MechanismError, SolveError, WarpbeamError

if TYPE_CHECKING:
    from warpbeam.api import buckle, check, collapse, design, local, section, static, vibrate
    from warpbeam.checking import CheckResult
    from warpbeam.designing import DesignResult
    from warpbeam.model import Model, read
    from warpbeam.reporting import write_report
    from warpbeam.results import (
        BucklingResult,
        CollapseResult,
        EnvelopeResult,
        LocalResult,
        Section,
        ShellResult,
        StaticResult,
        VibrationResult,
    )
    from warpbeam.studies.bracing import BraceResult, brace
    from warpbeam.studies.result import SweepResult
    from warpbeam.studies.sweep.run import sweep

__version__ = VERSION
__all__ = [
    "BraceResult",
    "BucklingResult",
    "CheckResult",
    "CollapseResult",
    "DesignResult",
    "Diagnostic",
    "EnvelopeResult",
    "InputError",
    "LocalResult",
    "MechanismError",
    "Model",
    "Section",
    "ShellResult",
    "SolveError",
    "StaticResult",
    "SweepResult",
    "VibrationResult",
    "WarpbeamError",
    "brace",
    "buckle",
    "check",
    "collapse",
    "design",
    "local",
    "read",
    "section",
    "static",
    "sweep",
    "vibrate",
    "write_report",
]

# Imported on first use, so that `warpbeam --help` does not wait for SciPy.
_NAMES_BY_MODULE = {
    "api": ("buckle", "check", "collapse", "design", "local", "section", "static", "vibrate"),
    "checking": ("CheckResult",),
    "designing": ("DesignResult",),
    "model": ("Model", "read"),
    "reporting": ("write_report",),
    "results": (
        "BucklingResult",
        "CollapseResult",
        "EnvelopeResult",
        "LocalResult",
        "Section",
        "ShellResult",
        "StaticResult",
        "VibrationResult",
    ),
    "studies.bracing": ("BraceResult", "brace"),
    "studies.result": ("SweepResult",),
    "studies.sweep.run": ("sweep",),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            globals()[name] = getattr(import_module(f"warpbeam.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'warpbeam' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

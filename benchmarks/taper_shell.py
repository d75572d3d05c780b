"""Hold mono-symmetric, web-tapered cantilevers against CalculiX shell models, and print a Markdown table.

Needs `ccx` (Debian: calculix-ccx), and takes a few minutes. The exit status is 1 if a critical load is more
than 3 % from the shell's, or if a shell model is not converged or buckles locally; it is 2 without `ccx`.

Beam theory has rigid sections, and so has the shell that decides. The same shell with its sections free to
distort is shown beside it: it buckles sooner, as an unstiffened member does. Stepped prismatic members show
how much the taper's terms matter. The slender case has the same torsion parameter as the second, so beam
theory sees the same problem, but its depth and thickness are small enough for distortion to fade.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
from dataclasses import replace

import calculix
from calculix import Cantilever
from models import Data

import warpbeam as wb

TOLERANCE = 0.03
CONVERGED = 0.005
MOST_DISTORTION = 0.1
"""Of the free shell. A local mode has about 1."""
STEPS = 32
HEADINGS = (
    "Case",
    "warpbeam",
    "Rigid-section shell of 160, 640, 1440 elements",
    "warpbeam from it",
    f"{STEPS} prismatic steps from it",
    "Free shell",
    "warpbeam from it",
    "Distortion",
)

WIDE_TOP, WIDE_BOTTOM = Cantilever(b_top=180, b_bottom=100), Cantilever(b_top=100, b_bottom=180)
CASES = {
    "Tapered, narrow flange sloping, load down": WIDE_TOP,
    "Tapered, wide flange sloping, load down": WIDE_BOTTOM,
    "Tapered, narrow flange sloping, load up": replace(WIDE_TOP, direction=1),
    "Tapered, wide flange sloping, load up": replace(WIDE_BOTTOM, direction=1),
    "As the second, 4 times as long, walls ¼ as thick": replace(WIDE_BOTTOM, length=16000, tf=2.5, tw=2),
    "Prismatic control, wide flange on top, load down": replace(WIDE_TOP, h_tip=WIDE_TOP.h_root),
    "Prismatic control, wide flange below, load down": replace(WIDE_BOTTOM, h_tip=WIDE_BOTTOM.h_root),
}


def beam_model(member: Cantilever, steps: int | None = None) -> Data:
    """The cantilever under 1 N: one tapered member, or `steps` prismatic ones."""

    def section(along: float) -> Data:
        walls = {key: getattr(member, key) for key in ("b_top", "b_bottom", "tf", "tw")}
        return {"shape": "I", "h": member.h_root + along * (member.h_tip - member.h_root), **walls}

    count = steps or 1
    members = {
        f"M{i}": {"nodes": [f"N{i}", f"N{i + 1}"], "section": f"S{i}", "align": "top_flange"}
        for i in range(count)
    }
    if steps:
        sections = {f"S{i}": section((i + 0.5) / steps) for i in range(steps)}
    else:
        sections = {"S0": section(0), "S1": section(1)}
        members["M0"]["section_end"] = "S1"
    return {
        "materials": {"steel": {"E": member.E, "nu": member.nu}},
        "sections": sections,
        "nodes": {f"N{i}": [member.length * i / count, 0, 0] for i in range(count + 1)},
        "members": members,
        "supports": [{"node": "N0", "fix": "clamped"}],
        "loads": [{"node": f"N{count}", "Fz": member.direction, "at": "top_flange"}],
    }


def critical_load(data: Data) -> float:
    return wb.buckle(wb.Model.from_dict(data)).modes[0].factor


def kilonewtons(load: float) -> str:
    return f"{load / 1000:#.4g}"


def compare(member: Cantilever) -> tuple[list[str], list[str]]:
    """The cells of the member's row, and what is wrong with it."""
    # The coarse mesh starts far below any root, and then brings the others' factors near 2.
    slight = member.E * member.tf**3 * min(member.b_top, member.b_bottom) / member.length**2
    coarse = calculix.buckle(member, 1, rigid=True, safe_load=slight)
    medium, fine, free = (
        calculix.buckle(member, fineness, rigid, safe_load=coarse.load / 2)
        for fineness, rigid in ((2, True), (3, True), (3, False))
    )
    tapered = member.h_tip != member.h_root
    ours = critical_load(beam_model(member, None if tapered else 1))

    def beside(load: float, shell: calculix.Mode) -> str:
        return f"{100 * (load / shell.load - 1):+.1f} %"

    cells = [
        kilonewtons(ours),
        ", ".join(kilonewtons(mode.load) for mode in (coarse, medium, fine)),
        beside(ours, fine),
        beside(critical_load(beam_model(member, STEPS)), fine) if tapered else "",
        kilonewtons(free.load),
        beside(ours, free),
        f"{100 * free.distortion:.1f} %",
    ]
    checks = {
        f"warpbeam is more than {TOLERANCE:.0%} from the shell": abs(ours / fine.load - 1) <= TOLERANCE,
        "the shell mesh is not converged": abs(medium.load / fine.load - 1) <= CONVERGED,
        "the free shell's mode is not lateral-torsional": free.distortion <= MOST_DISTORTION,
    }
    return cells, [fault for fault, passed in checks.items() if not passed]


def description() -> str:
    m = WIDE_TOP
    version = subprocess.run(["ccx", "-v"], capture_output=True, text=True, check=False).stdout.split()[-1]
    return (
        f"Cantilever {m.length:g} mm long, {m.h_root:g} deep at the root and {m.h_tip:g} at the tip "
        f"(the controls {m.h_root:g} throughout); flanges {m.b_top:g} × {m.tf:g} and "
        f"{m.b_bottom:g} × {m.tf:g}, web {m.tw:g}; E {m.E:g} MPa, ν {m.nu:g}. "
        f"The top flange is level, and takes the tip load in its mid-plane. CalculiX {version}, S8R. "
        "Critical loads are in kN, and differences are from the finest mesh. Distortion is the free "
        "shell's largest departure from a rigid section, over its largest displacement.\n"
    )


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if not shutil.which("ccx"):
        print("ccx is not on the PATH: install CalculiX (Debian: calculix-ccx)", file=sys.stderr)
        return 2
    print(description())
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|")
    failures = []
    for name, member in CASES.items():
        cells, faults = compare(member)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        failures += [f"{name}: {fault}." for fault in faults]
    passed = f"Every case is within {100 * TOLERANCE:g} % of the shell with rigid sections."
    print("", *(failures or [passed]), sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

"""The keys of [design]."""

from __future__ import annotations

from warpbeam.fem import units as u
from warpbeam.files.kinds import Choice, Flag, Quantity, Table
from warpbeam.verification.codes.settings import AISC, AISI, EDITIONS, EN

_FACTOR = Quantity(u.NUMBER, "positive")
_CODE = Choice(
    (EN, AISC, AISI),
    {edition: code for code, edition in EDITIONS.items()} | {"EC3": EN, "Eurocode 3": EN},
)

DESIGN = Table(
    {
        "code": (_CODE, "the design code"),
        "method": (Choice(("member", "general")), "EN: 6.3.1 to 6.3.3, or the general method of 6.3.4"),
        "ltb": (Choice(("6.3.2.2", "6.3.2.3")), "EN: the clause for lateral-torsional buckling"),
        "gamma_M0": (_FACTOR, "EN: the partial factor for cross-sections"),
        "gamma_M1": (_FACTOR, "EN: the partial factor for buckling"),
        "lambda_LT0": (_FACTOR, "EN: the plateau of the curves of 6.3.2.3"),
        "beta_LT": (_FACTOR, "EN: the factor beta of 6.3.2.3"),
        "kc": (Choice(("table", "C1", "none")), "EN: where kc of 6.3.2.3 comes from"),
        "interpolate": (Flag(), "EN: whether 6.3.4 uses equation 6.66"),
        "basis": (Choice(("LRFD", "ASD")), "AISC and AISI: the design basis"),
    },
    required=("code",),
)

"""The keywords of the methods of `Model`, for editors and type checkers.

Each class has the keys of one table in `files/keys.py`, which gives their meaning and does the checking.
A test holds the two together. A keyword that is None counts as left out.
"""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from numpy.typing import NDArray

Value = float | str | None
"""A number in the model's units, or a text with its own unit, such as "6 m"."""
Values = Sequence[float | str] | NDArray[Any] | None
NumberTable = Sequence[Sequence[float | str]] | NDArray[Any] | None
Name = str | int | None
Words = str | Sequence[str] | None
ByName = Mapping[str, float | str] | None
Names = Name | Sequence[str | int] | NDArray[Any]
Positions = Value | Values | ByName
"""One distance, a list, or a series such as {"every": "1.5 m"}."""


class ProjectKeys(TypedDict, total=False):
    name: str | None
    number: Name
    client: str | None
    engineer: str | None
    checker: str | None
    date: str | datetime.date | None


class MaterialKeys(TypedDict, total=False):
    E: Value
    nu: Value
    G: Value
    density: Value
    fy: Value
    hardening: Value
    plateau: Value
    alpha: Value


class SectionKeys(TypedDict, total=False):
    catalog: str | None
    parts: Sequence[str | Mapping[str, Any]] | None
    dxf: str | os.PathLike[str] | None
    layer: Name
    length_unit: str | None
    made: Literal["rolled", "hot-finished", "cold-formed", "welded"] | None
    shape: str | None
    h: Value
    b: Value
    d: Value
    t: Value | Values
    tw: Value
    tf: Value
    c: Value
    r: Value | Values
    b_top: Value
    tf_top: Value
    b_bottom: Value
    tf_bottom: Value
    lip_angle: Value
    angle: Value
    sides: int | None
    points: NumberTable
    walls: NumberTable
    arcs: NumberTable
    closed: bool | None
    A: Value
    Iy: Value
    Iz: Value
    It: Value
    Iw: Value
    Iyz: Value
    ys: Value
    zs: Value
    beta_y: Value
    beta_z: Value
    beta_w: Value
    Ay: Value
    Az: Value
    top: Value
    bottom: Value


class MemberKeys(TypedDict, total=False):
    nodes: Sequence[str | int] | NDArray[Any] | None
    length: Value
    section: Name
    section_end: Name
    material: Name
    roll: Value
    align: str | Values
    release_start: Words | ByName
    release_end: Words | ByName
    offset_start: Values
    offset_end: Values
    through: Values
    tension_only: bool | None
    elements: int | None


class MeshKeys(TypedDict, total=False):
    nodes: str | os.PathLike[str] | None
    members: str | os.PathLike[str] | None
    decimal: Literal["point", "comma"] | None
    up: Literal["Y", "Z"] | None
    length_unit: str | None
    groups: Mapping[str, Mapping[str, Any]] | None


class JointKeys(TypedDict, total=False):
    warping: Value


class PlaceKeys(TypedDict, total=False):
    name: Name
    node: Names
    member: Names
    x: Positions
    span: Literal["all"] | Values
    at: str | Values
    offset: Values
    axes: Literal["global", "local"] | Mapping[str, Values] | None
    on_wall: bool | None


class SupportKeys(PlaceKeys, total=False):
    fix: Words
    springs: ByName
    shear: ByName
    buckling_only: bool | None
    contact: Value


class LoadKeys(PlaceKeys, total=False):
    Fx: Value
    Fy: Value
    Fz: Value
    Mx: Value
    My: Value
    Mz: Value
    B: Value
    qx: Value | Values
    qy: Value | Values
    qz: Value | Values
    mx: Value | Values
    projected: bool | None
    temperature: Value
    settlement: ByName
    gravity: Values
    lever: Values
    moment_type: Literal["semitangential", "fixed_direction"] | None
    constant: bool | None
    case: Name
    contact: Value


class TrainKeys(TypedDict, total=False):
    name: Name
    path: Name | Sequence[str | int]
    wheels: Values
    Fx: Value | Values
    Fy: Value | Values
    Fz: Value | Values
    position: Value
    at: str | Values
    offset: Values
    contact: Value
    constant: bool | None
    case: Name


class MassKeys(PlaceKeys, total=False):
    mass: Value
    inertia: Values


class StiffenerKeys(TypedDict, total=False):
    name: Name
    member: Names
    x: Positions
    t: Value
    sides: Literal["both", "left", "right", 1, 2] | None
    b: Value


class CopeKeys(TypedDict, total=False):
    name: Name
    member: Names
    end: Literal["start", "end"]
    flange: Literal["top", "bottom"]
    length: Value
    depth: Value


class OpeningKeys(TypedDict, total=False):
    name: Name
    member: Names
    x: Positions
    length: Value
    height: Value
    d: Value
    z: Value


class ImperfectionKeys(TypedDict, total=False):
    mode: int | None
    amplitude: Value
    sway: ByName
    bows: Sequence[Mapping[str, Any]] | None
    residual_stress: Value


class DesignKeys(TypedDict, total=False):
    code: str | None
    method: Literal["member", "general"] | None
    ltb: Literal["6.3.2.2", "6.3.2.3"] | None
    gamma_M0: Value
    gamma_M1: Value
    lambda_LT0: Value
    beta_LT: Value
    kc: Literal["table", "C1", "none"] | None
    interpolate: bool | None
    basis: Literal["LRFD", "ASD"] | None


class LocalKeys(TypedDict, total=False):
    section: Name
    material: Name
    N: Value
    My: Value
    Mz: Value
    B: Value
    lengths: Values
    strips: Literal["auto", "as_drawn"] | None
    supports: Sequence[Mapping[str, Any]] | None

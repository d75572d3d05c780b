"""Numbers as people type them. A closed grammar: nothing here evaluates an expression."""

from __future__ import annotations

import re

from warpbeam.sections.common.errors import InputError

LONGEST = 100
"""Characters in a quantity."""

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒－", "-")
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("″”", '"')
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("µμ", "u")
    | dict.fromkeys("\u200b\ufeff\u200e\u200f", "")
    | {"º": "°", "½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
_NUMBER = (
    r"([+-]?) ?([0-9](?:[0-9.,_]|[ '](?=[0-9]{3}(?![0-9])))*|\.[0-9]+)"
    r"(?:[eE]([+-]?[0-9]{1,3})| ?[*x] ?10\^([+-]?[0-9]{1,3}))? ?(.*)"
)
_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_INCHES = (
    rf"([+-]?) ?(?:({_DECIMAL}) ?(?:'|ft|feet)[ -]*)?"
    rf"(?:({_DECIMAL})|(?:([0-9]+)[ -])?([0-9]+)/([1-9][0-9]*)) ?(?:\"|''|in|inch|inches)"
)


def plain(text: str) -> str:
    """`text` with one spelling for each kind of minus, product, power and space."""
    if len(text) > LONGEST:
        raise InputError(
            f"a quantity has at most {LONGEST} characters",
            'write a number and a unit, as "6 m"',
            code="too-large",
        )
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = text.translate(_LOOKALIKES)
    return " ".join(text.replace("**", "^").split())


def split_quantity(text: str) -> tuple[float, str]:
    """The number that starts `text`, and what follows it."""
    text = plain(text)
    if inches := re.fullmatch(_INCHES, text, re.IGNORECASE):
        sign, feet, decimal, whole, above, below = inches.groups()
        size = 12 * float(feet or 0) + float(decimal or whole or 0) + int(above or 0) / int(below or 1)
        return -size if sign == "-" else size, "in"
    found = re.fullmatch(_NUMBER, text)
    if not found:
        raise InputError("expected a number, or a finite number and its unit", 'write one such as "6 m"')
    sign, digits, exponent, power, rest = found.groups()
    return float(f"{sign}{_decimal(digits)}e{exponent or power or 0}"), rest


def _decimal(digits: str) -> str:
    """`digits` with a decimal point and no grouping, wherever they can be read in one way only."""
    if re.fullmatch(r"[0-9]*\.?[0-9]*", digits):
        return digits
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        grouped, decimal = digits.replace(",", ""), digits.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(
            f"{digits} is ambiguous, because the comma may group thousands or mark decimals",
            f"write {grouped} or {decimal}",
        )
    if re.fullmatch(r"[0-9]+,[0-9]+", digits):
        return digits.replace(",", ".")
    found = re.fullmatch(r"([1-9][0-9]{0,2}([., '_])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?", digits)
    if not found:
        raise InputError(f"{digits} is not a number", "write it with a decimal point and no separators")
    return f"{found[1].replace(found[2], '')}.{found[3] or 0}"


def ratio(text: str) -> float | None:
    """The value of a text such as "1/200", or None if it has another form."""
    found = re.fullmatch(rf"([+-]?{_DECIMAL}) ?[/:] ?({_DECIMAL})", plain(text))
    return float(found[1]) / float(found[2]) if found and float(found[2]) else None


def share_of_length(text: str) -> float | None:
    """The multiple of L in "L", "L/500", "0.25 L" or "2L/3", or None if `text` has another form."""
    found = re.fullmatch(rf"([+-]?) ?({_DECIMAL})? ?\*? ?[Ll](?: ?/ ?({_DECIMAL}))?", plain(text))
    if not found or not float(found[3] or 1):
        return None
    return float(found[1] + (found[2] or "1")) / float(found[3] or 1)

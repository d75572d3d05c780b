"""The beam finite elements and the finite strips: from a `Structure` to its results."""

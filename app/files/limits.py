"""Limits on input, far above real use. Those of the solvers are in `fem.limits`."""

FILE_BYTES = 10_000_000
MESH_BYTES = 20_000_000
NESTING = 32
ENTRIES = 100_000
"""In one list or table (nodes, members, supports, loads), and tables in one TOML file."""
TEXT = 2_000
"""Characters in a name or a title."""
LARGEST, SMALLEST = 1e40, 1e-40
"""The size of a number other than zero, in the model's units. Products of several then stay finite."""
PROBLEMS = 100
"""Checking stops after so many errors."""

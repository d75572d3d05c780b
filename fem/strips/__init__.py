"""Local and distortional buckling by the finite strip method."""

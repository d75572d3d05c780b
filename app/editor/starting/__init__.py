"""The first steps: a new beam or frame, and the choice of its section."""

"""Stability of thin-walled beams, columns and frames."""

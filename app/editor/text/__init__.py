"""Changes to the text of a model file that leave all else as it was typed."""

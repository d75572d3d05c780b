"""The commands that analyse no model of the user's by themselves."""

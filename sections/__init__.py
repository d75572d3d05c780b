"""From the geometry of a cross-section to its constants."""

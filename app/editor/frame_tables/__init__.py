"""What a change to a table of nodes, members, sections, materials or combinations does to a model."""

"""Hand formulas, and the reference cases that hold the solver to them."""

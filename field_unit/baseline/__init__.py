"""A static baseline from carrier phases. `solver.py` has the theory, and each step has a file."""

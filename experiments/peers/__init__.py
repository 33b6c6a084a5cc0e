"""Other libraries, as solvers of a study."""

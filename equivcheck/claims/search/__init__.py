"""The search for a counterexample: draw cases, and shrink the one that fails."""

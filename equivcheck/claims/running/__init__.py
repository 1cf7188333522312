"""Running claims: find them, cut the work into steps, share those out, and keep the results."""

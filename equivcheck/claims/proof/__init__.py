"""Proofs: run a claim on indeterminate entries, and follow every case."""

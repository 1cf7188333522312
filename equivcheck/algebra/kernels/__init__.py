"""The algorithms, as functions on plain rows and tables over either field.

Every decision in them is a zero test of the field. Over Q some have a faster route, through FLINT or modulo
a prime, whose answer is certified. They never see the matrix classes.
"""

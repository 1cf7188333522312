"""The analysis of a model with parameters: the generic answer, and every exception to it."""

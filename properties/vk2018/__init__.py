"""Vafiadis and Karcanias (2018): similarity of state-space models against unimodular maps of their fractions.

σ lists the controllability indices in ascending order, n = Σσᵢ, and S = blockdiag([1, s, …, s^(σᵢ−1)]ᵀ).
Similarity is A₂ = Q⁻¹A₁Q, B₂ = Q⁻¹B₁, C₂ = C₁Q. A basis T = [N; D] is a minimal fraction of the
input-to-state function (sI − A)⁻¹B. F takes U of the form (20) to K of the form (19).

The paper assumes minimal systems with rank B = ℓ throughout. A claim about pairs (A, B) does not need
observability; one whose cases include uncontrollable pairs says that it does not need controllability.
"""

from equivcheck.claims import Paper

PAPER = Paper(
    "vk2018",
    authors="Vafiadis and Karcanias",
    year=2018,
    title="Unimodular equivalence and similarity for linear systems",
    venue="International Journal of Control 92(9)",
    doi="10.1080/00207179.2018.1427892",
)

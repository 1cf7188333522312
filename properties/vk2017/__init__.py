"""Vafiadis and Karcanias (2017): restricted system equivalence (r.s.e.) against unimodular maps of fractions.

T = [N; D] is a minimal basis for a nonproper H = N D⁻¹, with column degrees cᵢ. Column i is *nonproper* if N
attains cᵢ there; then rᵢ = cᵢ + 1, and otherwise rᵢ = cᵢ. U is *r-structured* if deg uᵢⱼ ≤ rⱼ − rᵢ. F(U) is
the matrix (17), and F₋(U) the matrix (12), whose blocks have the sizes rᵢ − 1 instead of rᵢ. Throughout,
T₂ = T₁U, and an r.s.e. is E₂ = PE₁Q, A₂ = PA₁Q, B₂ = PB₁, C₂ = C₁Q.

The corrected claims assume what the paper does not: that [sN; D] is column reduced, as it is for the echelon
basis. Such a basis is called *r-reduced* here.

A statement that fails is searched on nonproper H without columns of degree 0, so that a counterexample owes
nothing to a degenerate case. One that holds is searched on those columns and on proper H as well.
"""

from equivcheck.claims import Paper

PAPER = Paper(
    "vk2017",
    authors="Vafiadis and Karcanias",
    year=2017,
    title="Unimodular transformations and canonical forms for singular systems",
    venue="IFAC-PapersOnLine 50(1)",
    doi="10.1016/j.ifacol.2017.08.2356",
)

# The refuted statements have three roots.
BASIS_DEPENDENT = "The indices rᵢ depend on the minimal basis"
P3_NOT_ZERO = "The block P₃ is not zero"
SINGULAR_INCLUDED = "The form (17) includes singular matrices"

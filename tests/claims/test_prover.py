import pytest
from hypothesis import given
from hypothesis import strategies as hs

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, eye, s
from equivcheck.claims import equal, iff
from equivcheck.claims.proof.prover import NotProved, prove
from equivcheck.claims.proof.symbolic import Field
from equivcheck.claims.proof.symbolic_matrix import FIELD, SymbolicMatrix
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings

SQUARE = st.matrices(st.orders())


def proof(function, given=SQUARE, order=3):
    return prove(claim("x", given)(function), order)


def cayley_hamilton(A):
    return sum((c * A**k for k, c in enumerate(A.charpoly().coeffs())), 0 * A).is_zero()


def test_an_identity_is_proved_and_the_summary_says_how_far():
    assert proof(cayley_hamilton) == {
        "max_order": 3,
        "structures": 3,
        "summary": "proved for all real entries, for all 3 orders with n ≤ 3; sampled beyond",
    }


def test_the_summary_names_every_restriction():
    def inverse(M):
        return M @ M.inverse() == eye(M.nrows)

    assert "for which its inverses exist" in proof(inverse)["summary"]
    assert "inverses" not in proof(inverse, st.invertible_matrices(st.orders()))["summary"]
    assert "inverses" not in proof(lambda A: inverse(s * eye(A.nrows) - A), order=2)["summary"]
    short = st.structured_unimodular_matrices(st.index_lists(max_length=2, max_order=4))
    assert "all 8 index lists (at most 2 indices) with n ≤ 4" in proof(inverse, short, order=9)["summary"]
    wide = st.matrices(st.orders(), st.choices([1, 2]))
    assert "(6 cases, with the strategy's other choices)" in proof(lambda A: A.T.T == A, wide)["summary"]


@pytest.mark.parametrize(
    ("function", "obstacle"),
    [
        (lambda A: equal(A, A.T), "for 2: an expression is not identically zero"),
        (lambda A: A.nrows < 3, "for 3: the statement is false"),
        # Each of these is true for generic entries and false for some.
        (lambda A: A.det() != 0, "not identically zero"),
        (lambda A: not A.is_zero(), "not identically zero"),
        (lambda A: A.is_invertible(), "not identically zero"),
        (lambda A: iff(A[0, 0] == 7, False), "not identically zero"),
        (lambda A: (s * A)[0, 0].degree() == 1, "not identically zero"),
        (lambda A: A.rank() == A.nrows, "rank"),
        (lambda A: None, "no structure"),
    ],
)
def test_what_depends_on_the_entries_is_not_proved(function, obstacle):
    with pytest.raises(NotProved, match=obstacle):
        proof(function)


def test_a_filter_is_dropped_and_every_choice_is_taken():
    with pytest.raises(NotProved):
        proof(lambda A: A == A.T, SQUARE.filter(lambda A: A == A.T))
    with pytest.raises(NotProved):
        proof(lambda n, k: (n, k) != (2, 7), {"n": st.orders(), "k": st.choices(range(9))})


@pytest.mark.parametrize("strategy", [hs.integers(), st.unimodular_matrices(2), st.invariant_factor_lists()])
def test_a_strategy_that_misses_cases_supports_no_proof(strategy):
    with pytest.raises(NotProved, match="the strategy"):
        proof(lambda case: True, strategy)


def test_a_failed_proof_leads_the_search_to_the_counterexample():
    rare = claim("x", st.structured_matrices(), prove=10)(lambda U: U.nrows < 10 or U.is_zero())
    assert check_claim(rare, Settings(), [])["verdict"] == "refuted"
    unprovable = check_claim(claim("x", SQUARE, prove=2)(lambda A: A.rank() == A.T.rank()), Settings(), [])
    assert (unprovable["verdict"], unprovable["proof"]) == ("holds", None)
    assert unprovable["detail"].startswith("not proved for 1: rank")


@given(st.matrices(st.orders(min_order=0, max_order=5), sparse=True))
def test_symbolic_determinants_and_inverses_agree_with_flint(A):
    token = FIELD.set(Field(16))
    try:
        assert SymbolicMatrix(A).det() == A.det()
        assert SymbolicMatrix(A).charpoly() == A.charpoly()
        shifted = A + 7 * eye(A.nrows)
        assert Matrix(shifted).inverse() == SymbolicMatrix(shifted).inverse()
    finally:
        FIELD.reset(token)

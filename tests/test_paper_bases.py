"""The generators that the claims on Vafiadis and Karcanias rest on, against the library's own routes."""

from dataclasses import replace

import pytest
from equivcheck.properties.vk2017.cases import ANY_H, NONPROPER_H, SEPARATELY_FOUND, Two, pairs
from equivcheck.properties.vk2017.notation import Form, echelon, in_canonical_order
from equivcheck.properties.vk2018.cases import ANY_PAIRS, similar
from equivcheck.properties.vk2018.notation import pencil
from equivcheck.properties.vk2018.similarity import related
from equivcheck.properties.vk2018.spaces import any_space, bases_of
from hypothesis import given
from hypothesis.strategies import data, sampled_from

from equivcheck import compare
from equivcheck.algebra import PolyMatrix
from equivcheck.claims.proof.prover import NotProved, prove
from equivcheck.claims.running.catalog import load_catalog
from equivcheck.systems import RightMFD


@given(similar(ANY_PAIRS) | related())
def test_the_drawn_bases_are_ordered_minimal_bases_of_the_kernels(case):
    for system, T in [(case.system, case.T1), (case.second, case.T2)]:
        assert T.is_minimal_basis()
        assert T.column_degrees() == system.controllability_indices()
        assert T.popov_form() == pencil(system).right_kernel_basis()


@given(data(), sampled_from([(1,), (0, 1), (2,), (1, 1), (1, 2)]), sampled_from([1, 2]))
def test_the_spaces_of_a_proof_have_their_minimal_indices(data, indices, codimension):
    T = data.draw(bases_of(data.draw(any_space(indices, codimension)), indices))
    assert T.nrows == len(indices) + codimension
    assert T.is_minimal_basis() and T.column_degrees() == indices


@given(SEPARATELY_FOUND)
def test_bases_that_are_found_separately_have_one_span(case):
    assert case.T1.is_minimal_basis() and case.T2.is_minimal_basis()
    assert case.T1.popov_form() == case.T2.popov_form()


@pytest.mark.parametrize(
    ("id", "foil"),
    [
        ("vk2017.rem-8", "U is read from Qᵀ"),
        ("vk2018.rem-2.1", "T₂ is not coprime"),
    ],
)
def test_a_route_that_only_proofs_take_refutes_a_foil(id, foil):
    claim = load_catalog().claims[id]
    (check,) = (found.check for found in claim.foils if found.name == foil)
    with pytest.raises(NotProved) as stop:
        prove(replace(claim, check=check), 2)
    assert stop.value.is_confirmed


@given(ANY_H)
def test_a_transfer_matrix_is_drawn_as_its_echelon_basis(T):
    form = Form.of(T)
    assert T.is_minimal_basis() and form.D.is_invertible() and min(form.r) > 0
    assert in_canonical_order(T) == echelon(T)


@given(NONPROPER_H)
def test_the_findings_are_searched_on_nonproper_matrices_without_constant_columns(T):
    form = Form.of(T)
    assert not RightMFD(form.N, form.D).transfer_matrix().is_proper() and min(T.column_degrees()) > 0


@given(pairs())
def test_the_solved_equivalence_is_the_one_that_compare_finds(case):
    result = compare(case.one.system, case.two.system, under="rse")
    assert case.rse == ((result.witness["P"], result.witness["Q"]) if result.equivalent else None)


def test_equal_indices_do_not_rescue_theorem_7():
    T1 = PolyMatrix("1, s, s; s, 0, 0; 0, 1, s; 0, 0, 1")
    case = Two(T1, T1 @ PolyMatrix("1, 0, 0; 1, 1, 0; -1, 0, 1"))
    assert case.T1.is_minimal_basis() and case.T2.is_minimal_basis()
    assert case.one.r == case.two.r == (1, 2, 2)
    claims = load_catalog().claims
    assert not any(claims[f"vk2017.{name}"](case) for name in ("thm-7-i", "rem-4-order", "eq-6-rse"))

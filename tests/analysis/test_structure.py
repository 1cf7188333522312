"""``analyze`` takes a different route for each kind of model, so the kinds check one another."""

import json
import pickle
from random import Random

import pytest

from equivcheck import Descriptor, StateSpace, SystemMatrix, analyze, generate
from equivcheck.algebra import PolyMatrix, RationalMatrix, diag, s
from equivcheck.analysis.transfer import Elimination, transfer_structure
from equivcheck.errors import SingularError
from equivcheck.systems import descriptor_realization

from ..algebra.samples import invertible
from ..systems.samples import state_space

OF_THE_TRANSFER_MATRIX = [
    *("mcmillan_degree", "normal_rank", "finite_pole_count", "finite_zero_count", "smith_mcmillan_form"),
    *("infinite_pole_orders", "infinite_zero_orders", "right_minimal_indices", "left_minimal_indices"),
]
WITH_SIGNALS = [system for system in map(state_space, range(40)) if system.inputs and system.outputs]


def fields(model, names):
    found = analyze(model).to_json()
    return {name: found[name] for name in names}


@pytest.mark.parametrize("system", WITH_SIGNALS, ids=lambda system: f"{system.order} states")
def test_every_description_of_a_system_has_its_structure(system):
    G, expected = system.transfer_matrix(), fields(system, OF_THE_TRANSFER_MATRIX)
    for model in (G, system.right_mfd(), system.left_mfd(), descriptor_realization(G)):
        assert fields(model, OF_THE_TRANSFER_MATRIX) == expected
    names = [*OF_THE_TRANSFER_MATRIX, "invariant_zeros_approx", "system_poles", "input_decoupling_zeros"]
    for model in (Descriptor.from_state_space(system), SystemMatrix.from_model(system)):
        assert fields(model, names) == fields(system, names)


@pytest.mark.parametrize("last", ["1/s", "s^2", "(s - 1)^2/s", "0"])
def test_a_large_transfer_matrix_has_the_structure_that_elimination_finds(last):
    rng = Random(last)
    middle = diag([RationalMatrix(x)[0, 0] for x in ("1/(s + 1)", "s/(s + 1)^2", "(s - 2)/s", last)])
    G = RationalMatrix(invertible(rng, 4) @ middle @ invertible(rng, 5)[:4, :])
    for part in ("rank", "poles", "zeros", "right", "left"):
        assert getattr(transfer_structure(G), part) == getattr(Elimination(G), part)


def test_hidden_modes_are_named():
    found = analyze(StateSpace(diag([-1, -2, -3, -3]), [1, 1, 0, 0], [1, 0, 1, 0]))
    assert found.uncontrollable_modes.finite == (s + 3, s + 3)
    assert found.unobservable_modes.approx() == (-3, -2)
    assert (found.minimal, found.mcmillan_degree, found.least_sensors) == (False, 1, 2)
    assert "the inputs reach 2 of 4 states" in str(found)


def test_fields_that_do_not_apply_are_absent():
    assert "controllable" not in analyze(StateSpace("1"))
    assert "observable" not in (pair := analyze(StateSpace("1", "1"))) and pair.controllable
    with pytest.raises(AttributeError, match="has no field 'minimal'"):
        _ = analyze(PolyMatrix("s^2")).minimal


def test_a_singular_pencil_is_no_system():
    with pytest.raises(SingularError, match="not regular"):
        analyze(Descriptor("0", "0", "1", "1"))


def test_a_root_beyond_the_range_of_floats_keeps_the_json_valid():
    document = analyze(StateSpace([[10**400]])).to_json()
    assert json.loads(json.dumps(document, allow_nan=False)) == document


def test_a_large_model_fits_a_screen_and_reports_its_progress():
    steps = []
    found = analyze(generate(indices=(27, 28), outputs=2), lambda *step: steps.append(step))
    lines = str(found).splitlines()
    assert len(lines) <= 30 and max(map(len, lines)) <= 100
    assert [step[:2] for step in steps] == [(k, len(steps)) for k in range(len(steps))]


def test_an_analysis_is_typeset_and_pickled():
    found = analyze(StateSpace("0, 1; -2, 0", "0; 1", "1, 0"))
    assert "s^{2} + 2" in found._repr_latex_()
    assert pickle.loads(pickle.dumps(found)).to_json() == found.to_json()


@pytest.mark.parametrize(("sign", "answer"), [("-", "yes"), ("", "no")])
def test_stability_is_told_where_the_jordan_blocks_are_open(sign, answer):
    model = StateSpace(f"{sign}log(6), 0; 0, {sign}(log(2) + log(3))", "1; 1", "1, 2")
    text = str(analyze(model))
    assert ["Stable", answer] in [line.split() for line in text.splitlines()]
    assert text.count("cannot tell") == 1 < text.count("not settled")

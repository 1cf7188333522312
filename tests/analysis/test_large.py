"""The routes for large plants must give what the general ones give, field by field."""

import json
from random import Random

import pytest

from equivcheck import Descriptor, StateSpace, analyze, generate, load
from equivcheck.algebra import (
    Matrix,
    block,
    block_diag,
    companion,
    diag,
    eye,
    hstack,
    spectrum,
    vstack,
    zeros,
)
from equivcheck.algebra.lifting import LARGEST_PRIME
from equivcheck.algebra.reach import Reach
from equivcheck.algebra.sparsity import Sparse
from equivcheck.analysis import studies

from ..algebra.samples import invertible
from ..systems.samples import state_space


def by_both_routes(model, monkeypatch):
    monkeypatch.setattr(spectrum, "SMALL", 2)
    found = []
    for is_large in (False, True):
        monkeypatch.setattr(studies, "is_large", lambda *_, answer=is_large: answer)
        found.append(analyze(model))
    return found


def verdicts(found):
    wanted = ("Stable", "  hidden", "Stabilizable", "Detectable", "Minimum", "System pencil", "Actuators")
    return [line.replace("≈", "at") for line in str(found).splitlines() if line.startswith(wanted)]


def sparse_system(seed):
    """Mostly zeros and a few ±1: hidden modes, repeated roots and roots on the boundary come unasked."""
    rng = Random(seed)
    n, m, p = rng.randint(1, 9), rng.randint(0, 3), rng.randint(0, 3)

    def entries(nrows, ncols, share):
        return Matrix.from_function(nrows, ncols, lambda i, j: rng.choice([-1, 1]) * (rng.random() < share))

    parts = entries(n, n, 0.3), entries(n, m, 0.3), entries(p, n, 0.3), entries(p, m, 0.15)
    system = StateSpace(*parts, sample_time=rng.choice([None, 1]))
    return system.transformed(invertible(rng, n)) if seed % 2 else system


@pytest.mark.parametrize("seed", range(90))
def test_both_routes_agree(seed, monkeypatch):
    general, large = by_both_routes(sparse_system(seed) if seed < 70 else state_space(seed), monkeypatch)
    assert verdicts(large) == verdicts(general)
    assert large.to_json() == general.to_json()


@pytest.mark.parametrize("seed", range(12))
def test_both_routes_agree_for_an_invertible_E(seed, monkeypatch):
    system = sparse_system(seed)
    E = invertible(Random(seed), system.order)
    model = Descriptor(E, E @ system.A, E @ system.B, system.C, system.D, sample_time=system.sample_time)
    general, large = by_both_routes(model, monkeypatch)
    assert verdicts(large) == verdicts(general)
    assert large.to_json() == general.to_json()


def reach(A, B):
    return Reach(Sparse.of(Matrix(A)), Sparse.of(Matrix(B)))


def test_a_rank_that_only_the_prime_lowers_is_not_believed():
    p = LARGEST_PRIME
    assert reach(diag([1, 1 + p]), [[1], [1]]).is_full()
    assert reach(diag([1, 2, 3]), [[p], [1], [0]]).dimension == 2
    assert reach(diag([1, 2]), [[f"1/{p}"], [p]]).is_full()
    # Modulo the prime the second input repeats the first, and the indices would be 0 and 4.
    assert reach(diag([1, 2, 3, 4]), [[1, 1], [1, 1 + p], [1, 1], [1, 1 + 2 * p]]).indices == (2, 2)


@pytest.mark.parametrize("indices", [(1, 9), (2, 2, 7), (3, 5, 8)])
def test_uneven_indices_are_certified(indices):
    system = generate(indices=indices, uncontrollable=2)
    assert reach(system.A, system.B).indices == indices


def test_a_cancellation_whose_certificate_is_long(monkeypatch):
    rng, n = Random(0), 10
    A, b, c = (Matrix.from_function(*x, lambda i, j: rng.random()) for x in ((n, n), (n, 1), (1, n)))
    # (s + 2)/(s + 3), then the plant, then 1/(s + 2).
    whole = block([[A, -b, 0], [0, -3 * eye(1), 0], [c, 0, -2 * eye(1)]])
    model = StateSpace(whole, vstack(b, eye(1), zeros(1, 1)), eye(n + 2)[-1:, :])
    general, large = by_both_routes(model, monkeypatch)
    assert large.uncontrollable_modes.approx() == (-2,)
    assert large.to_json() == general.to_json()


@pytest.mark.parametrize(("copies", "inputs", "outputs"), [(2, 1, 1), (3, 1, 2), (3, 2, 1), (4, 2, 2)])
@pytest.mark.parametrize("has_unseen_mode", [False, True])
def test_more_copies_of_a_part_than_inputs(copies, inputs, outputs, has_unseen_mode, monkeypatch):
    rng = Random(0)

    def drawn(nrows, ncols):
        return Matrix.from_function(nrows, ncols, lambda i, j: rng.random())

    A = block_diag(*[drawn(4, 4)] * copies, -eye(1))
    C = hstack(drawn(outputs, 4 * copies), drawn(outputs, 1) * (not has_unseen_mode))
    model = StateSpace(A, drawn(A.nrows, inputs), C)
    assert reach(model.A, model.B).surplus.nrows == 4 * (copies - inputs)
    general, large = by_both_routes(model, monkeypatch)
    assert large.mcmillan_degree == 4 * min(inputs, outputs) + (not has_unseen_mode)
    assert verdicts(large) == verdicts(general)
    assert large.to_json() == general.to_json()


@pytest.mark.parametrize("seed", range(16))
def test_both_routes_agree_without_damping(seed, monkeypatch):
    """A stiffness of any signs and symmetry has modes on the axis, off it, and repeated."""
    rng, n = Random(seed), 4 + seed % 3
    K = Matrix.from_function(n, n, lambda i, j: rng.randint(-1, 1))
    K = [K, K + K.T, -K @ K.T, -K @ K.T - eye(n)][seed % 4]
    model = StateSpace(
        block([[zeros(n, n), eye(n)], [K, zeros(n, n)]]), eye(2 * n)[:, -1:], eye(2 * n)[:1, :]
    )
    general, large = by_both_routes(model, monkeypatch)
    assert verdicts(large) == verdicts(general)
    assert large.to_json() == general.to_json()


def test_an_undamped_chain_is_marginally_stable_without_its_polynomial(monkeypatch):
    monkeypatch.setattr(spectrum, "charpoly", lambda A: pytest.fail("a polynomial was formed"))
    K = Matrix.from_function(20, 20, lambda i, j: {0: -2, 1: 1}.get(abs(i - j), 0))
    assert StateSpace(block([[0 * K, eye(20)], [K, 0 * K]])).stability() == "marginally stable"


@pytest.mark.parametrize("seed", range(12))
def test_a_rank_certified_by_a_polynomial(seed, monkeypatch):
    """Two similar parts, with inputs that have nothing in common, and a third that the output misses."""
    monkeypatch.setattr("equivcheck.algebra.reach._FEW_MODES", 0)
    monkeypatch.setattr("equivcheck.algebra.reach._BITS_PER_SCAN", 10**6)
    rng = Random(seed)
    A = Matrix.from_function(4, 4, lambda i, j: rng.randint(-3, 3) * (j < 3 or seed % 3 > 0)) / 7
    b, c = (Matrix.from_function(*x, lambda i, j: rng.random()) for x in ((10, 1), (1 + seed % 2, 8)))
    model = StateSpace(block_diag(A, A.T, companion("s^2 + 2")), b, hstack(c, zeros(c.nrows, 2)))
    assert reach(model.A, model.B).polynomial is not None
    for system in (model, model.dual()):
        general, large = by_both_routes(system, monkeypatch)
        assert verdicts(large) == verdicts(general)
        assert large.to_json() == general.to_json()


def test_a_large_table_forms_no_large_polynomial(monkeypatch):
    monkeypatch.setattr(spectrum, "charpoly", lambda A: pytest.fail("a polynomial was formed"))
    A, ones = diag(range(-25, 0)), Matrix([[1] * 25])
    twice = StateSpace(
        block_diag(A, A, companion("s - 3")), vstack(ones.T, ones.T, zeros(1, 1)), hstack(ones, ones, eye(1))
    )
    text = str(analyze(twice.transformed(invertible(Random(1), 51))))
    assert "the inputs reach 25 of 51 states" in text and "3; the transfer matrix is stable" in text
    assert "25: ≈ -1, -2, -3" in text


@pytest.mark.parametrize("name", ["building.mat", "cd_player.mat", "heat.mat"])
def test_benchmark_plants(name, shared):
    expected = json.loads((shared / "plants" / "expected.json").read_bytes())[name]
    found = analyze(load(shared / "plants" / name))
    assert {field: found[field] for field in expected} == expected

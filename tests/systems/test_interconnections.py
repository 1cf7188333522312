from random import Random

import numpy as np
import pytest

from equivcheck.algebra import Matrix, RationalFunction, RationalMatrix, block_diag, eye, s, zeros
from equivcheck.errors import EquivcheckError, ShapeError, SingularError
from equivcheck.systems import (
    Descriptor,
    StateSpace,
    SystemMatrix,
    TransferMatrix,
    append,
    feedback,
    inv,
    minreal,
    parallel,
    pid,
    right_mfd,
    series,
)

from ..algebra.samples import constant, dense
from .samples import SPARSE, nonsingular

KINDS = ["state space", "descriptor", "transfer", "fraction", "system matrix", "gain"]


def system(rng, kind, p, m):
    n = rng.randint(0, 2)
    E, A, B, C, D = (constant(rng, *x, (0, 0, 1, -1, 2)) for x in [(n, n), (n, n), (n, m), (p, n), (p, m)])
    if kind == "gain":
        return D
    if kind == "system matrix":
        return SystemMatrix(nonsingular(rng, 1, 2), dense(rng, 1, m, 1, SPARSE), dense(rng, p, 1, 1, SPARSE))
    if kind == "state space":
        return StateSpace(A, B, C, D)
    model = Descriptor(E, A, B, C, D)
    if not model.is_regular():
        return system(rng, kind, p, m)
    G = model.transfer_matrix()
    return {"descriptor": model, "transfer": G, "fraction": right_mfd(G)}[kind]


def bare(block):
    return RationalMatrix(block) if isinstance(block, Matrix) else block.transfer_matrix().matrix()


@pytest.mark.parametrize("first", KINDS)
@pytest.mark.parametrize("second", KINDS)
def test_connections_have_the_transfer_matrix_of_their_definition(first, second):
    rng = Random(first + second)
    for _ in range(5):
        p, m, sign = rng.randint(1, 2), rng.randint(1, 2), rng.choice((1, -1))
        G, H, K = system(rng, first, p, m), system(rng, second, p, m), system(rng, second, m, p)
        g, h, k = map(bare, (G, H, K))
        assert bare(series(G, K)) == k @ g
        assert bare(parallel(G, H, G)) == g + h + g
        assert bare(append(G, K)) == block_diag(g, k)
        if first != "gain":
            assert (bare(G * K), bare(G - H), bare(-G)) == (g @ k, g - h, -g)
        loop = eye(p) - g @ k * sign
        proper = g.is_proper() and k.is_proper()
        if loop.is_invertible() and (not proper or loop.inverse().is_proper()):
            assert bare(feedback(G, K, sign)) == loop.inverse() @ g
        else:
            with pytest.raises(SingularError, match="not well posed"):
                feedback(G, K, sign)
        if g.is_invertible():
            assert bare(inv(G)) == g.inverse()
        else:
            with pytest.raises(SingularError if p == m else ShapeError):
                inv(G)
        assert bare(minreal(G)) == g


def test_every_state_is_kept_so_a_cancellation_shows():
    plant, controller = StateSpace(1, 1, 1), TransferMatrix("(s - 1)/(s + 2)")
    loop = feedback(series(controller, plant))
    assert loop.order == 2 and loop.characteristic_polynomial() == (s - 1) * (s + 3)
    assert loop.transfer_matrix().is_stable() and not loop.is_stable() and not loop.is_stabilizable()
    assert minreal(loop).order == 1
    assert (plant - plant).order == 2 and (plant - plant).transfer_matrix().is_zero()


def test_an_improper_controller_keeps_the_modes_of_the_loop():
    plant = StateSpace("0, 1, 0; 0, 0, 0; 0, 0, 5", "0; 1; 0", "1, 0, 0")
    loop = feedback(plant, pid(2, 1, 3))
    assert isinstance(loop, Descriptor)
    assert loop.characteristic_polynomial() == (s**3 + 3 * s**2 + 2 * s + 1) * (s - 5)


def test_a_descriptor_loop_is_judged_by_its_transfer_matrix_and_not_by_d():
    G = Descriptor(0, 1, 1, 1, -1)  # the gain −2, of which −1 stands in D
    assert feedback(G).transfer_matrix() == Matrix("2")
    with pytest.raises(SingularError, match="not well posed"):
        feedback(Descriptor(0, 1, 1, 1))


def test_scalars_and_single_channels_spread():
    G, lag = TransferMatrix("1/s, 0, 1; 2, s, 0"), StateSpace(-1, 1, 1)
    g, l = G.matrix(), RationalFunction(1, s + 1)
    assert 2 * G == G * 2 == series(2, G) == series(G, 2) == np.float64(2) * G == g * 2 and g / 2 == G / 2
    assert g + Matrix([[1] * 3] * 2) == 1 + G and 1 - G == -(G - 1)
    assert bare(lag * G) == bare(G * lag) == g * l and (lag * G).A.charpoly() == (G * lag).A.charpoly()
    assert bare(G + lag) == g + Matrix([[1] * 3] * 2) * l
    assert feedback(G[:, :2], 3) == feedback(G[:, :2], 3 * eye(2))
    assert bare(lag**2)[0, 0] == l**2 and bare(lag**-1)[0, 0] == s + 1 and lag**0 == eye(1)
    assert bare(lag / (1 + lag)) == bare(feedback(lag))


@pytest.mark.parametrize("connect", [series, parallel, feedback, lambda G, H: G @ H, lambda G, H: G + H])
def test_sizes_must_fit(connect):
    with pytest.raises(ShapeError):
        connect(TransferMatrix(zeros(2, 3)), TransferMatrix(zeros(4, 4)))


@pytest.mark.parametrize("connect", [series, parallel, append, feedback, lambda G, H: G / H])
@pytest.mark.parametrize("G", [StateSpace(2, 1, 1, 1), TransferMatrix("1/z"), right_mfd("1/z")], ids=type)
def test_time_bases_must_agree(connect, G):
    fast, slow, unspecified = (G.with_sample_time(time) for time in (0.5, 2, "unspecified"))
    for other in (fast, unspecified, 3, Matrix("3"), TransferMatrix("3"), RationalMatrix("1/z")):
        assert connect(fast, other).sample_time == fast.sample_time
    assert connect(unspecified, unspecified).sample_time == "unspecified"
    for pair in [(fast, slow), (fast, G), (G, fast), (G, unspecified), (unspecified, G)]:
        with pytest.raises(EquivcheckError, match="cannot connect a system in"):
            connect(*pair)


def test_pid():
    assert pid(1, 2, 3, "1/2") == RationalMatrix("1 + 2/s + 3s/(s/2 + 1)")
    expected = TransferMatrix("1 + 2*0.1/(z - 1) + 3/(4 + 0.1/(z - 1))", sample_time=0.1)
    assert pid(1, 2, 3, 4, sample_time=0.1) == expected
    with pytest.raises(EquivcheckError, match="needs a number"):
        pid(1, 1, sample_time="unspecified")


def test_a_sign_is_one_or_minus_one():
    with pytest.raises(EquivcheckError, match="1 or -1"):
        feedback("1/s", 1, 2)

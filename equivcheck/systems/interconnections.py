"""Systems connected in series, in parallel and in loops.

A block is a system of any kind, a bare matrix or a scalar. Blocks without a state give a transfer matrix, in
lowest terms. Otherwise every state is kept, in the order of the arguments, and each transfer matrix is
realised minimally. The result is then a descriptor system if a block is one, a system matrix, or improper.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any, TypeAlias, TypeGuard

from ..algebra import (
    BaseMatrix,
    Matrix,
    RationalMatrix,
    block,
    block_diag,
    eye,
    hstack,
    rational,
    s,
    vstack,
    zeros,
)
from ..errors import EquivcheckError, ShapeError, SingularError
from .descriptor import Descriptor
from .fractions import LeftMFD, RightMFD, left_mfd, right_mfd
from .realizations import descriptor_realization, minimal_realization
from .rosenbrock import SystemMatrix
from .statespace import StateSpace
from .system import OPERATORS, System
from .time_base import checked_sample_time, common_sample_time
from .transfer import TransferMatrix

Realized: TypeAlias = StateSpace | Descriptor
Block: TypeAlias = StateSpace | Descriptor | TransferMatrix


def series(first: Any, *others: Any) -> Block:
    """The signal passes through ``first``, then through each of the others. A scalar scales every channel.

    >>> lag, lead = StateSpace(-1, 1, 1), TransferMatrix("(s + 1)/(s + 2)")
    >>> both = series(lag, lead)
    >>> print(both.transfer_matrix(), both.order, both.is_minimal())
    [1/(s + 2)] 2 False
    """
    blocks = _blocks(first, *others)
    result, scalar = blocks[0], _is_scalar(first)
    for given, following in zip(others, blocks[1:]):
        result = _cascade(*_fitted(result, following, scalar, _is_scalar(given)))
        scalar = scalar and _is_scalar(given)
    return result


def parallel(first: Any, *others: Any) -> Block:
    """The blocks share their inputs, and their outputs are added."""
    blocks = _blocks(first, *others)
    p, m = blocks[0].outputs, blocks[0].inputs
    for other in blocks:
        if (other.outputs, other.inputs) != (p, m):
            raise ShapeError(
                f"blocks in parallel must have one size, not {_size(blocks[0])} and {_size(other)}"
            )
    if _are_transfer_matrices(blocks):
        return blocks[0]._like(reduce(RationalMatrix.__add__, [G.matrix() for G in blocks]))
    return _between(hstack(*[eye(p)] * len(blocks)), _side_by_side(blocks), vstack(*[eye(m)] * len(blocks)))


def append(first: Any, *others: Any) -> Block:
    """The blocks side by side, each with its own inputs and outputs: a block diagonal system."""
    blocks = _blocks(first, *others)
    if _are_transfer_matrices(blocks):
        return blocks[0]._like(block_diag(*[G.matrix() for G in blocks]))
    return _side_by_side(blocks)


def feedback(plant: Any, controller: Any = 1, sign: int = -1) -> Block:
    """The loop u = r + sign · K y around y = G u, from r to y: (I − sign · G K)⁻¹ G.

    The loop must be well posed: I − sign · G K is invertible, and at infinity too if G and K are proper.

    >>> print(feedback("1/s", 2))
    [1/(s + 2)]
    """
    if isinstance(sign, bool) or sign not in (1, -1):
        raise EquivcheckError(f"the sign of a feedback loop is 1 or -1, not {sign!r}")
    G, K = _blocks(plant, controller)
    if _is_scalar(controller) and G.inputs == G.outputs:
        K = _repeated(K, G.inputs)
    elif _is_scalar(plant) and K.inputs == K.outputs:
        G = _repeated(G, K.inputs)
    p, m = G.outputs, G.inputs
    if (K.outputs, K.inputs) != (m, p):
        raise ShapeError(f"a loop around a {p}×{m} system needs a {m}×{p} controller, not a {_size(K)} one")
    _require_well_posed(G, K, sign)
    if isinstance(G, TransferMatrix) and isinstance(K, TransferMatrix):
        return G._like((eye(p) - G.matrix() @ K.matrix() * sign).inverse() @ G.matrix())
    wiring = block([[zeros(m, p), eye(m) * sign], [eye(p), zeros(p, m)]])
    return _between(eye(p + m)[:p, :], _closed(_side_by_side([G, K]), wiring), eye(m + p)[:, :m])


def inv(system: Any) -> Block:
    """The system that gives the input from the output. With a state and a singular D it is a descriptor one.

    >>> print(inv(StateSpace(-1, 1, 1)).transfer_matrix())
    [s + 1]
    """
    (G,) = _blocks(system)
    if G.inputs != G.outputs:
        raise ShapeError(f"only a square system has an inverse, not a {_size(G)} one")
    if isinstance(G, TransferMatrix):
        if G.is_invertible():
            return G.inverse()
    elif G.D.is_invertible():
        D = G.D.inverse()
        return _rebuilt(G, G.A - G.B @ D @ G.C, G.B @ D, -D @ G.C, D)
    elif (inverse := _with_input_as_state(G, G.C, G.D, -eye(G.inputs))).is_regular():
        return inverse
    raise SingularError("the system has no inverse: its transfer matrix is singular for every s")


def minreal(system: Any) -> Block | RightMFD | LeftMFD:
    """The system without its hidden modes: a minimal realisation, or a coprime fraction."""
    if isinstance(system, (RightMFD, LeftMFD)):
        return (right_mfd if isinstance(system, RightMFD) else left_mfd)(system.transfer_matrix())
    (G,) = _blocks(system)
    return G if isinstance(G, TransferMatrix) else G.minimal_realization()


def pid(kp: Any, ki: Any = 0, kd: Any = 0, tf: Any = 0, *, sample_time: Any = None) -> TransferMatrix:
    """The controller kp + ki/s + kd s/(tf s + 1). With a sample time T, s is (z − 1)/T: forward Euler.

    >>> print(pid(2, 1, 3))
    [(3*s^2 + 2*s + 1)/s]
    """
    period = checked_sample_time(sample_time)
    if isinstance(period, str):
        raise EquivcheckError("a discrete PID controller needs a number as its sample time")
    kp, ki, kd, tf = map(rational, (kp, ki, kd, tf))
    rate = s if period is None else (s - 1) / period
    lag = rate * tf + 1
    numerator = RationalMatrix([[(rate * kp + ki) * lag + rate * rate * kd]])
    return TransferMatrix(numerator / (rate * lag), sample_time=period)


def _is_scalar(value: Any) -> bool:
    if isinstance(value, str):
        return not {",", ";"} & set(value)
    return not isinstance(value, (System, BaseMatrix, list, tuple)) and getattr(value, "shape", ()) == ()


def _size(G: Block) -> str:
    return f"{G.outputs}×{G.inputs}"


def _block(value: Any) -> Block:
    if isinstance(value, (StateSpace, TransferMatrix)):
        return value
    if isinstance(value, Descriptor):
        return value._checked()
    if isinstance(value, SystemMatrix):
        return value.descriptor()
    if isinstance(value, System):
        return value.transfer_matrix()
    return TransferMatrix([[value]] if _is_scalar(value) else value)


def _blocks(*values: Any) -> list[Block]:
    """The blocks in their one time base. A scalar, a bare matrix and a static gain fit into any."""
    blocks = [_block(value) for value in values]
    if not any(G.is_discrete() for G in blocks):
        return blocks
    timed = [G for G, value in zip(blocks, values) if isinstance(value, System)]
    time = common_sample_time(G.sample_time for G in timed if G.is_discrete() or not G._is_static())
    return [G.with_sample_time(time) for G in blocks]


def _are_transfer_matrices(blocks: Sequence[Block]) -> TypeGuard[Sequence[TransferMatrix]]:
    return all(isinstance(G, TransferMatrix) for G in blocks)


def _realized(G: Block) -> Realized:
    if not isinstance(G, TransferMatrix):
        return G
    if G._is_static():
        return StateSpace([], zeros(0, G.inputs), zeros(G.outputs, 0), G(0), sample_time=G.sample_time)
    return minimal_realization(G) if G.is_proper() else descriptor_realization(G)


def _leading(G: Realized) -> Matrix:
    return G.E if isinstance(G, Descriptor) else eye(G.order)


def _rebuilt(G: Realized, *matrices: Matrix) -> Realized:
    """G with another (A, B, C, D)."""
    return G._like(G.E, *matrices) if isinstance(G, Descriptor) else G._like(*matrices)


def _side_by_side(blocks: Sequence[Block]) -> Realized:
    parts, time = [_realized(G) for G in blocks], blocks[0].sample_time
    matrices = [block_diag(*[getattr(G, name) for G in parts]) for name in "ABCD"]
    if any(isinstance(G, Descriptor) for G in parts):
        return Descriptor(block_diag(*map(_leading, parts)), *matrices, sample_time=time)
    return StateSpace(*matrices, sample_time=time)


def _between(L: Matrix, G: Realized, R: Matrix) -> Realized:
    """L G R for constant L and R."""
    return _rebuilt(G, G.A, G.B @ R, L @ G.C, L @ G.D @ R)


def _with_input_as_state(G: Realized, C: Matrix, D: Matrix, R: Matrix) -> Descriptor:
    """The system from r to u, where G's input u is fixed by the equation C x + D u + R r = 0."""
    n, m = G.B.shape
    E, A = block_diag(_leading(G), zeros(m, m)), block([[G.A, G.B], [C, D]])
    return Descriptor(E, A, vstack(zeros(n, m), R), eye(n + m)[n:, :], zeros(m, m), sample_time=G.sample_time)


def _closed(G: Realized, K: Matrix) -> Realized:
    """G under u = K y + r. Where that alone does not give u, u joins the state."""
    loop = eye(G.inputs) - K @ G.D
    if not loop.is_invertible():
        whole = _with_input_as_state(G, K @ G.C, -loop, eye(G.inputs))
        return whole._like(whole.E, whole.A, whole.B, hstack(G.C, G.D))
    R = loop.inverse()
    F = R @ K @ G.C
    return _rebuilt(G, G.A + G.B @ F, G.B @ R, G.C + G.D @ F, G.D @ R)


def _require_well_posed(G: Block, K: Block, sign: int) -> None:
    def at_infinity(H: Block) -> Matrix | None:
        if isinstance(H, StateSpace):
            return H.D
        part = H.transfer_matrix().polynomial_part()
        return part.coefficient(0) if part.degree() <= 0 else None

    first, second, I = at_infinity(G), at_infinity(K), eye(G.outputs)
    name = f"the loop is not well posed: I {'+' if sign < 0 else '−'} G K is singular"
    if first is not None and second is not None:
        if not (I - first @ second * sign).is_invertible():
            raise SingularError(f"{name} at infinity, so its signals are not determined")
    elif not (I - G.transfer_matrix().matrix() @ K.transfer_matrix().matrix() * sign).is_invertible():
        raise SingularError(f"{name} for every s")


def _cascade(first: Block, second: Block) -> Block:
    if first.outputs != second.inputs:
        raise ShapeError(
            f"in series, the outputs of a {_size(first)} system cannot drive a {_size(second)} one"
        )
    if isinstance(first, TransferMatrix) and isinstance(second, TransferMatrix):
        return first._like(second.matrix() @ first.matrix())
    G, H = _realized(first), _realized(second)
    A = block([[G.A, zeros(G.order, H.order)], [H.B @ G.C, H.A]])
    return _rebuilt(_side_by_side([G, H]), A, vstack(G.B, H.B @ G.D), hstack(H.D @ G.C, H.C), H.D @ G.D)


def _repeated(G: Block, count: int) -> Block:
    """A 1×1 block on each of ``count`` channels."""
    if isinstance(G, TransferMatrix):
        return G._like(eye(count) * G[0, 0])
    return _side_by_side([G] * count) if count else TransferMatrix([], sample_time=G.sample_time)


def _fitted(first: Block, second: Block, spread_first: bool, spread_second: bool) -> tuple[Block, Block]:
    """Two blocks for a cascade, with one that acts as a scalar repeated to fit the other."""
    if spread_first:
        return _repeated(first, second.inputs), second
    return first, _repeated(second, first.outputs) if spread_second else second


def _is_single(G: Block) -> bool:
    return G.inputs == G.outputs == 1


def _product(left: Any, right: Any) -> Block:
    """``right`` acts first. A 1×1 factor multiplies every entry, from the side with fewer channels."""
    second, first = _blocks(left, right)
    if (_is_single(first) and second.outputs < second.inputs) or (
        _is_single(second) and first.inputs < first.outputs
    ):
        first, second = second, first
    return _cascade(*_fitted(first, second, _is_single(first), _is_single(second)))


def _sum(left: Any, right: Any) -> Block:
    """A 1×1 term is added to every entry."""

    def spread(G: Block, like: Block) -> Block:
        if not _is_single(G) or _is_single(like):
            return G
        row, column = Matrix([[1] * like.inputs]), Matrix([[1]] * like.outputs, 1)
        return series(row, G, column)

    first, second = _blocks(left, right)
    return parallel(spread(first, second), spread(second, first))


def _negative(G: Any) -> Block:
    G = _block(G)
    return (
        G._like(-G.matrix()) if isinstance(G, TransferMatrix) else _between(-eye(G.outputs), G, eye(G.inputs))
    )


def _difference(left: Any, right: Any) -> Block:
    first, second = _blocks(left, right)
    return _sum(first, _negative(second))


def _quotient(left: Any, right: Any) -> Block:
    first, second = _blocks(left, right)
    return _product(first, inv(second))


def _power(system: Any, exponent: int) -> Block:
    G = _block(system)
    if not isinstance(exponent, int):
        raise EquivcheckError(f"a power of a system needs a whole exponent, not {exponent!r}")
    if G.inputs != G.outputs:
        raise ShapeError(f"only a square system has powers, not a {_size(G)} one")
    G = inv(G) if exponent < 0 else G
    if isinstance(G, TransferMatrix):
        return G._like(G.matrix() ** abs(exponent))
    return (
        series(*[G] * abs(exponent)) if exponent else TransferMatrix(eye(G.inputs), sample_time=G.sample_time)
    )


OPERATORS.update(add=_sum, sub=_difference, mul=_product, truediv=_quotient, neg=_negative, pow=_power)

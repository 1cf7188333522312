"""``generate``: plant a structure, and hide it by operations that keep the entries small."""

import random
from collections.abc import Sequence
from itertools import count
from typing import Any

from ..algebra import (
    KroneckerStructure,
    Matrix,
    PolyMatrix,
    block,
    block_diag,
    companion,
    diag,
    eye,
    hstack,
    polynomial,
    rational,
    s,
    vstack,
    zeros,
)
from ..errors import EquivcheckError
from ..systems import StateSpace
from ..systems.realizations import controller_realization

LARGEST_ORDER = 300
_SMALL = 9  # scrambling takes no entry beyond this, unless the planted model already has a larger one


def generate(
    *,
    indices: Sequence[int] | None = None,
    states: int | None = None,
    inputs: int | None = None,
    outputs: int | None = None,
    uncontrollable: int = 0,
    unobservable: int = 0,
    right_indices: Sequence[int] = (),
    left_indices: Sequence[int] = (),
    infinite_sizes: Sequence[int] = (),
    jordan_blocks: Sequence[tuple[Any, int]] = (),
    seed: int = 0,
) -> StateSpace | PolyMatrix:
    """A random model with small integer entries and exactly the structure asked for.

    A state-space model has the controllability ``indices``, or else ``states`` shared evenly among
    ``inputs``, and the given numbers of hidden modes. ``outputs`` is 1 unless given. A pencil has the given
    Kronecker blocks; a Jordan block is (eigenvalue, size).

    >>> plant = generate(indices=(2, 3), outputs=2, uncontrollable=1, seed=4)
    >>> plant.order, plant.controllability_indices(), plant.is_observable()
    (6, (2, 3), True)
    """
    rng = random.Random(seed)
    if not (right_indices or left_indices or infinite_sizes or jordan_blocks):
        outputs = 1 if outputs is None else outputs
        _check_sizes(0, outputs=[outputs], uncontrollable=[uncontrollable], unobservable=[unobservable])
        lengths = _chain_lengths(indices, states, inputs, uncontrollable)
        return _state_space(lengths, outputs, uncontrollable, unobservable, rng)
    if uncontrollable or unobservable or any(x is not None for x in (indices, states, inputs, outputs)):
        raise EquivcheckError("Kronecker blocks describe a pencil, which has no states, inputs or outputs")
    return _pencil(right_indices, left_indices, infinite_sizes, jordan_blocks, rng)


def _check_sizes(least: int, **groups: Sequence[Any]) -> None:
    for name, values in groups.items():
        what = name.replace("_", " ")
        for value in values:
            if not isinstance(value, int) or not least <= value <= LARGEST_ORDER:
                raise EquivcheckError(
                    f"{what}: {value!r} is not a whole number from {least} to {LARGEST_ORDER}"
                )


def _check_total(size: int, what: str) -> None:
    if size > LARGEST_ORDER:
        raise EquivcheckError(f"that makes {size} {what}, and the limit is {LARGEST_ORDER}")


def _chain_lengths(
    indices: Sequence[int] | None, states: int | None, inputs: int | None, uncontrollable: int
) -> list[int]:
    """One index per input, 0 for an input that repeats what the others do."""
    _check_sizes(0, indices=indices or (), states=[states or 0], inputs=[inputs or 0])
    if indices is None:
        if states is None:
            raise EquivcheckError(
                "say what to generate: controllability indices, a number of states, or Kronecker blocks"
            )
        reached, inputs = states - uncontrollable, 1 if inputs is None else inputs
        if reached < 0:
            raise EquivcheckError(f"{states} states cannot have {uncontrollable} uncontrollable modes")
        if reached and not inputs:
            raise EquivcheckError(
                f"without inputs all {states} modes are uncontrollable, not {uncontrollable}"
            )
        return [(reached + i) // inputs for i in range(inputs)]
    order = sum(indices) + uncontrollable
    if states is not None and states != order:
        raise EquivcheckError(
            f"the indices sum to {sum(indices)} and {uncontrollable} modes are uncontrollable, "
            f"which makes {order} states, not {states}"
        )
    if inputs is not None and inputs < len(indices):
        raise EquivcheckError(f"each index needs an input, so {len(indices)} indices need more than {inputs}")
    return [*indices, *[0] * ((inputs or 0) - len(indices))]


def _state_space(
    lengths: list[int], outputs: int, uncontrollable: int, unobservable: int, rng: random.Random
) -> StateSpace:
    n = sum(lengths) + uncontrollable
    _check_total(n, "states")
    _check_total(len(lengths), "inputs")
    if not n:
        raise EquivcheckError("that model would have no states")
    if unobservable > n:
        raise EquivcheckError(f"{n} states cannot have {unobservable} unobservable modes")
    if not outputs and unobservable not in (0, n):
        raise EquivcheckError(f"without outputs all {n} modes are unobservable, not {unobservable}")
    # Almost every draw has no hidden modes but the planted ones; wider ranges make the others ever rarer.
    for attempt in count():
        system = _planted(lengths, outputs, uncontrollable, unobservable, 2 + attempt // 20, rng)
        if not outputs or sum(system.indices_by_output()) == n - unobservable:
            break
    B = _stirred(system.B.T, len(lengths), rng).T
    M = _stirred(block([[system.A, B], [system.C, system.D]]), n, rng, similar=True)
    return StateSpace(M[:n, :n], M[:n, n:], M[n:, :n])


def _planted(
    lengths: list[int], outputs: int, uncontrollable: int, unobservable: int, bound: int, rng: random.Random
) -> StateSpace:
    """The controller form of N D⁻¹, driven by an uncontrollable part.

    A common right factor of N and D makes modes unobservable. Any more that are asked for are the first
    uncontrollable states, which then feed nothing else.
    """

    def below(degree: int) -> Any:
        return polynomial([rng.randint(-bound, bound) for _ in range(degree)])

    def numbers(nrows: int, ncols: int) -> Matrix:
        return Matrix.from_function(nrows, ncols, lambda i, j: rng.randint(-bound, bound))

    m, reached = len(lengths), sum(lengths)
    cancelled = min(unobservable, reached)
    owners = rng.sample(range(m), cancelled, counts=lengths) if cancelled else []
    kept = [length - owners.count(i) for i, length in enumerate(lengths)]
    factor = diag([s ** (length - k) + below(length - k) for length, k in zip(lengths, kept)])
    N = PolyMatrix.from_function(outputs, m, lambda i, j: below(kept[j]))
    D = PolyMatrix.from_function(m, m, lambda i, j: below(kept[j]) + (s ** kept[j] if i == j else 0))
    front = controller_realization(N @ factor, D @ factor)
    neither = unobservable - cancelled
    seen = uncontrollable - neither
    A = block(
        [
            [front.A, 0, numbers(reached, seen)],
            [0, numbers(neither, neither), numbers(neither, seen)],
            [0, 0, numbers(seen, seen)],
        ]
    )
    C = hstack(front.C, zeros(outputs, neither), numbers(outputs, seen))
    return StateSpace(A, vstack(front.B, zeros(uncontrollable, m)), C)


def _pencil(
    right: Sequence[int],
    left: Sequence[int],
    infinite: Sequence[int],
    jordan: Sequence[tuple[Any, int]],
    rng: random.Random,
) -> PolyMatrix:
    sizes = [size for _, size in jordan]
    _check_sizes(0, right_indices=right, left_indices=left)
    _check_sizes(1, infinite_sizes=infinite, Jordan_block_sizes=sizes)
    rank = sum([*right, *left, *infinite, *sizes])
    nrows, ncols = rank + len(left), rank + len(right)
    _check_total(max(nrows, ncols), "rows or columns")
    if not nrows or not ncols:
        raise EquivcheckError(f"those blocks make a {nrows}×{ncols} pencil, which has no entries")
    blocks = [KroneckerStructure(tuple(right), tuple(left), tuple(infinite)).pencil()]
    for value, size in jordan:
        eigenvalue = rational(value)
        blocks.append(eye(size) * (s * eigenvalue.q - eigenvalue.p) - companion(s**size))
    P = block_diag(*blocks)
    E, A = P.coefficient(1), P.coefficient(0)
    for _ in range(4):  # rows, columns, rows, columns
        M = _stirred(hstack(E, A), E.nrows, rng, moves=1).T
        E, A = M[: E.ncols, :], M[E.ncols :, :]
    return E * s + A


def _stirred(M: Matrix, count: int, rng: random.Random, similar: bool = False, moves: int = 6) -> Matrix:
    """M with its first ``count`` rows shuffled and added to one another, about ``moves`` times each.

    With ``similar`` the columns undergo the inverse operations. A move that makes an entry large is undone.
    """
    order = rng.sample(range(count), count)
    M = M[[*order, *range(count, M.nrows)], [*order, *range(count, M.ncols)] if similar else slice(None)]
    rows = [[int(x) for x in row] for row in M]
    limit = max([_SMALL, *(abs(x) for row in rows for x in row)])

    def move(i: int, j: int, sign: int) -> None:
        rows[i] = [a + sign * b for a, b in zip(rows[i], rows[j])]
        for row in rows if similar else ():
            row[j] -= sign * row[i]

    for _ in range(moves * count if count > 1 else 0):
        (i, j), sign = rng.sample(range(count), 2), rng.choice((1, -1))
        move(i, j, sign)
        if max(map(abs, rows[i] + [row[j] for row in rows if similar]), default=0) > limit:
            move(i, j, -sign)
    return Matrix(rows, M.ncols)

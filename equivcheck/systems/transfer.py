"""A rational matrix as a system."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar

from ..algebra import BaseMatrix, RationalMatrix
from .system import System
from .time_base import SampleTime, checked_sample_time, in_variable, sample_time_of


class TransferMatrix(System, RationalMatrix):
    """A ``RationalMatrix`` that is a system: it has a time base, which its arithmetic and its parts keep.

    Two transfer matrices are equal only in one time base. A bare matrix has none, so only its entries count.

    >>> print(TransferMatrix("1/(z - 1)", sample_time=0.1) * 2)
    [2/(z - 1)]
    sample_time = 1/10
    """

    __slots__ = ("sample_time",)
    kind: ClassVar[str] = "transfer matrix"
    sample_time: SampleTime

    def __new__(cls, rows: Any, ncols: int | None = None, *, sample_time: Any = None) -> TransferMatrix:
        G, self = RationalMatrix(rows, ncols), object.__new__(cls)
        self._rows, self._shown, self.shape = G._stored, None, G.shape
        self.sample_time = sample_time_of(G) if sample_time is None else checked_sample_time(sample_time)
        return self

    @classmethod
    def _of(cls, *arguments: Any) -> Any:
        """What the algebra builds is a bare matrix, since it cannot know the time base."""
        return RationalMatrix._of(*arguments)

    def matrix(self) -> RationalMatrix:
        """The bare matrix, without a time base."""
        return self._of(self._stored, self.ncols)

    def with_sample_time(self, sample_time: Any) -> TransferMatrix:
        return TransferMatrix(self.matrix(), sample_time=sample_time)

    def _like(self, G: BaseMatrix) -> TransferMatrix:
        return TransferMatrix(G, sample_time=self.sample_time)

    def substitute(self, values: Mapping[str, Any]) -> TransferMatrix:
        return self._like(self.matrix().substitute(values))

    @property
    def inputs(self) -> int:
        """The number of inputs."""
        return self.ncols

    @property
    def outputs(self) -> int:
        """The number of outputs."""
        return self.nrows

    def transfer_matrix(self) -> TransferMatrix:
        """The matrix itself, as every other system has this method."""
        return self

    def dual(self) -> TransferMatrix:
        """Gᵀ."""
        return self.T

    @property
    def T(self) -> TransferMatrix:
        """The transpose."""
        return self._like(self.matrix().T)

    def inverse(self) -> TransferMatrix:
        """The inverse over the rational functions."""
        return self._like(self.matrix().inverse())

    def __getitem__(self, key: Any) -> Any:
        part = super().__getitem__(key)
        return self._like(part) if isinstance(part, BaseMatrix) else part

    def _is_static(self) -> bool:
        return self.is_polynomial() and all(x.num.is_constant() for row in self.rows for x in row)

    def __matmul__(self, other: Any) -> Any:
        if not isinstance(other, BaseMatrix):
            return NotImplemented
        if self.ncols != other.nrows:  # where * would take a 1×1 factor as a scalar
            return self.matrix() @ TransferMatrix(other).matrix()
        return self * other

    def __rmatmul__(self, other: Any) -> Any:
        return self._like(other @ self.matrix()) if isinstance(other, BaseMatrix) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if isinstance(other, TransferMatrix):
            return self.sample_time == other.sample_time and self.matrix() == other.matrix()
        return self.matrix() == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.matrix())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(TransferMatrix, sample_time=self.sample_time), (self.matrix(),)

    def to_strings(self) -> list[list[str]]:
        return [[in_variable(x, self.sample_time) for x in row] for row in super().to_strings()]

    def to_latex(self) -> str:
        """The matrix for mathematics mode with amsmath, with z for s in discrete time."""
        return in_variable(super().to_latex(), self.sample_time)

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}{self._time_latex()}$"

    def __str__(self) -> str:
        return super().__str__() + self._time_line()

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}{self._time_argument()})"

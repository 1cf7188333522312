"""What the kinds of model share."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, InitVar, dataclass, fields
from typing import Any, Self, TypeVar

from ..algebra import BaseMatrix, Matrix, PolyMatrix, Polynomial, block
from ..algebra.fields.rings import in_natural_order
from ..algebra.location import is_stable_polynomial
from .system import System
from .time_base import SampleTime, checked_sample_time, in_variable, sample_time_of


def equations_text(matrices: Mapping[str, BaseMatrix], sample_time: SampleTime = None) -> str:
    """``name = matrix`` for each, one below the other, with z for s in discrete time."""
    return "\n".join(
        f"{name} = "
        + in_variable(BaseMatrix.__str__(M), sample_time).replace("\n", "\n" + " " * (len(name) + 3))
        for name, M in matrices.items()
    )


def is_nonsingular(P: PolyMatrix) -> bool:
    """Whether det P is not the zero polynomial. One invertible value shows that, and costs far less."""
    if not P.is_rational():
        return bool(P.det())  # whether one value is invertible would be a needless case
    return P(101).is_invertible() or P.is_invertible()


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Model(System):
    """Base of the frozen dataclasses whose fields are a model's matrices, named as in a model file."""

    # Not a field, so that the fields are the matrices; ``dataclasses.replace`` still carries it over.
    _: KW_ONLY
    sample_time: InitVar[SampleTime] = None

    def _fill(self, sample_time: Any, **matrices: BaseMatrix) -> Self:
        self.__dict__.update(matrices, sample_time=checked_sample_time(sample_time))
        return self

    @classmethod
    def _unchecked(cls, origin: object, *matrices: BaseMatrix) -> Self:
        """From matrices that are known to fit, in the time base of ``origin``."""
        names = (field.name for field in fields(cls))
        return object.__new__(cls)._fill(sample_time_of(origin), **dict(zip(names, matrices)))

    def _like(self, *matrices: Any) -> Self:
        """A model of this kind and in this time base."""
        return type(self)(*matrices, sample_time=self.sample_time)  # type: ignore[call-arg]

    def with_sample_time(self, sample_time: Any) -> Self:
        return object.__new__(type(self))._fill(sample_time, **self.matrices())

    def matrices(self) -> dict[str, BaseMatrix]:
        """The matrices that a model file holds, by key."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def is_rational(self) -> bool:
        """Whether every coefficient is a rational number, free of parameters and irrational constants."""
        return all(M.is_rational() for M in self.matrices().values())

    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters in the matrices."""
        names = {name for M in self.matrices().values() for name in M.parameters()}
        return tuple(sorted(names, key=in_natural_order))

    def substitute(self, values: Mapping[str, Any]) -> Self:
        """The model with values in place of the named parameters."""
        return self._like(*(M.substitute(values) for M in self.matrices().values()))

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves cached work behind."""
        return {**self.matrices(), "sample_time": self.sample_time}

    def _shown(self) -> dict[str, BaseMatrix]:
        """The matrices that have entries; all of them, if none has."""
        return {name: M for name, M in self.matrices().items() if all(M.shape)} or self.matrices()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self.sample_time == other.sample_time and self.matrices() == other.matrices()

    def __hash__(self) -> int:
        return hash(tuple(self.matrices().values()))

    def __str__(self) -> str:
        return equations_text(self._shown(), self.sample_time) + self._time_line()

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={M!r}" for name, M in self.matrices().items())
        return f"{type(self).__name__}({in_variable(arguments, self.sample_time)}{self._time_argument()})"

    def to_latex(self) -> str:
        """The matrices side by side, for mathematics mode with amsmath."""
        equations = r",\quad ".join(f"{name} = {M.to_latex()}" for name, M in self._shown().items())
        return in_variable(equations, self.sample_time) + self._time_latex()

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"


class StateModel(Model):
    """A model with a state vector: a state-space model or a descriptor system."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    @property
    def order(self) -> int:
        """The length n of the state."""
        return self.A.nrows

    @property
    def inputs(self) -> int:
        """The number of inputs."""
        return self.B.ncols

    @property
    def outputs(self) -> int:
        """The number of outputs."""
        return self.C.nrows

    def dual(self) -> Self:
        raise NotImplementedError

    def characteristic_polynomial(self) -> Polynomial:
        raise NotImplementedError

    def uncontrollable_polynomial(self) -> Polynomial:
        raise NotImplementedError

    def unobservable_polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the finite modes that no output shows."""
        return self.dual().uncontrollable_polynomial()

    def is_stabilizable(self) -> bool:
        """Whether every uncontrollable finite mode lies inside the stability boundary."""
        return is_stable_polynomial(self.uncontrollable_polynomial(), self.is_discrete())

    def is_detectable(self) -> bool:
        """Whether every unobservable finite mode lies inside the stability boundary."""
        return self.dual().is_stabilizable()

    def _modes(self) -> Polynomial:
        return self.characteristic_polynomial()

    def _is_static(self) -> bool:
        return not self.order


# The constructions on (A, B, C, D) lie below ``StateSpace``, and return the class that they are given.
Quadruple = TypeVar("Quadruple", bound=StateModel)


class PolynomialModel(Model):
    """The blocks of a system matrix, for the constructions that lie below ``SystemMatrix``."""

    T: PolyMatrix
    U: PolyMatrix
    V: PolyMatrix
    W: PolyMatrix

    @property
    def size(self) -> int:
        """r, the number of rows and columns of T."""
        return self.T.nrows

    @property
    def inputs(self) -> int:
        """The number of inputs."""
        return self.W.ncols

    @property
    def outputs(self) -> int:
        """The number of outputs."""
        return self.W.nrows

    def matrix(self) -> PolyMatrix:
        """P = [T U; −V W]."""
        return block([[self.T, self.U], [-self.V, self.W]])

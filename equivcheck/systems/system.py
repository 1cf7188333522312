"""What every system has, whether it is given by a transfer matrix or by equations."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal, Self, TypeAlias

from ..algebra import Polynomial
from ..algebra.location import RootLocation, is_stable_polynomial, root_location
from .time_base import SampleTime

Stability: TypeAlias = Literal["stable", "marginally stable", "unstable"]

# A connection of two systems may be of a third kind, so ``interconnections``, above all kinds, fills this in.
OPERATORS: dict[str, Callable[..., Any]] = {}


def _operator(name: str) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    return lambda self, other: OPERATORS[name](self, other), lambda self, other: OPERATORS[name](other, self)


class System:
    """Base of the models and of ``TransferMatrix``.

    ``sample_time`` is None in continuous time, and else an exact positive number or "unspecified".
    The operators + − * / ** connect systems as they would their transfer matrices, and keep every state.
    """

    __slots__ = ()
    __array_ufunc__ = None  # NumPy must leave a product with one of its arrays to us
    takes_over_arithmetic = True  # and so must matrices and scalars
    kind: ClassVar[str]  # in words, for messages: "state-space model"
    sample_time: SampleTime

    __add__, __radd__ = _operator("add")
    __sub__, __rsub__ = _operator("sub")
    __mul__, __rmul__ = _operator("mul")
    __truediv__, __rtruediv__ = _operator("truediv")

    def __neg__(self) -> Any:
        return OPERATORS["neg"](self)

    def __pow__(self, exponent: int) -> Any:
        return OPERATORS["pow"](self, exponent)

    def with_sample_time(self, sample_time: Any) -> Self:
        """The same matrices in another time base. Nothing is discretised."""
        raise NotImplementedError

    def is_discrete(self) -> bool:
        """Whether the system has a sample time, specified or not."""
        return self.sample_time is not None

    def transfer_matrix(self) -> Any:
        """The transfer matrix, in lowest terms."""
        raise NotImplementedError

    def pole_polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the finite poles of the transfer matrix."""
        return self.transfer_matrix().matrix().pole_polynomial()

    def zero_polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the finite zeros of the transfer matrix."""
        return self.transfer_matrix().matrix().zero_polynomial()

    def pole_location(self) -> RootLocation:
        """How many finite poles of the transfer matrix lie inside, on and outside the stability boundary."""
        return root_location(self.pole_polynomial(), self.is_discrete())

    def zero_location(self) -> RootLocation:
        """How many finite zeros of the transfer matrix lie inside, on and outside the stability boundary."""
        return root_location(self.zero_polynomial(), self.is_discrete())

    def is_minimum_phase(self) -> bool:
        """Whether every finite zero of the transfer matrix lies inside the stability boundary."""
        return is_stable_polynomial(self.zero_polynomial(), self.is_discrete())

    def is_stable(self) -> bool:
        """Whether every finite mode, hidden or not, lies inside the stability boundary.

        The modes of a transfer matrix or a fraction are its poles, and it must be proper too.
        """
        modes = self._modes()
        return modes is not None and is_stable_polynomial(modes, self.is_discrete())

    def stability(self) -> Stability:
        """Stable, unstable, or marginally stable: with modes on the boundary, in Jordan blocks of size 1."""

        def repeated_on_boundary(p: Polynomial) -> bool:
            return root_location(p.gcd(p.derivative()), self.is_discrete()).boundary > 0

        modes = self._modes()
        if modes is None or (found := root_location(modes, self.is_discrete())).outside:
            return "unstable"
        if not found.boundary:
            return "stable"
        growing = repeated_on_boundary(modes) and repeated_on_boundary(self._longest_chains())
        return "unstable" if growing else "marginally stable"

    def _modes(self) -> Polynomial | None:
        """A polynomial with the roots that decide stability; None if the system is unstable anyway."""
        G = self.transfer_matrix()
        return G.as_quotient()[1] if G.is_proper() else None

    def _longest_chains(self) -> Polynomial:
        """The polynomial that has each mode as often as its longest Jordan chain is long."""
        return self.transfer_matrix().as_quotient()[1]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Hypothesis and IPython would otherwise list a dataclass's fields, which cannot be pasted back."""
        printer.text(repr(self))

    def _time_argument(self) -> str:
        """The end of a call that makes this system."""
        return f", sample_time={str(self.sample_time)!r}" if self.is_discrete() else ""

    def _time_line(self) -> str:
        return f"\nsample_time = {self.sample_time}" if self.is_discrete() else ""

    def _time_latex(self) -> str:
        return rf",\quad \text{{sample time {self.sample_time}}}" if self.is_discrete() else ""

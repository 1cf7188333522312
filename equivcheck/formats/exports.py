"""Models as the objects of NumPy, SymPy and python-control, none of them imported early."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .. import systems
from ..algebra import BaseMatrix, Matrix, RationalMatrix
from ..algebra.fields import Value
from ..errors import EntryError, EquivcheckError
from ..systems.model import Model
from ..systems.time_base import sample_time_of
from .numeric import nearest_float
from .objects import as_model


def _float_coefficients(p: Value) -> list[float]:
    """Highest power first."""
    return [nearest_float(c) for c in reversed(p.coeffs())] or [0.0]


def _time_entry(model: Any, convert: Callable[[Any], Any]) -> dict[str, Any]:
    period = sample_time_of(model)
    return {} if period is None else {"sample_time": period if isinstance(period, str) else convert(period)}


def to_numpy(obj: Any, dtype: type = float) -> Any:
    """A constant matrix as an array, or a model as a dictionary of arrays.

    Entries are rounded to the nearest float; ``dtype=Fraction`` keeps them exact. The dictionary of a
    discrete model has its "sample_time".
    """
    import numpy

    if isinstance(obj, Model):
        arrays = {key: to_numpy(M, dtype) for key, M in obj.matrices().items()}
        return arrays | _time_entry(obj, lambda period: to_numpy([[period]], dtype)[0, 0])
    M = Matrix(obj)
    if dtype is Fraction:
        if not M.is_rational():
            raise EntryError(
                "a Fraction cannot hold a parameter or an irrational number; to_sympy keeps them"
            )
        return numpy.array([Fraction(int(x.p), int(x.q)) for row in M for x in row], object).reshape(M.shape)
    return numpy.array([nearest_float(x) for row in M for x in row], dtype).reshape(M.shape)


def to_sympy(obj: Any) -> Any:
    """A matrix as a SymPy matrix in the symbol s, or a state-space model as SymPy's ``StateSpace``; exact.

    Any other model gives a dictionary of SymPy matrices. In discrete time the symbol is z, and a state-space
    model gives a dictionary too, which has its "sample_time".
    """
    import sympy

    from .sympy_values import expression

    model = obj if isinstance(obj, BaseMatrix) else as_model(obj)
    variable = "s" if sample_time_of(model) is None else "z"

    def converted(M: BaseMatrix) -> Any:
        return sympy.Matrix(*M.shape, [expression(x, variable) for row in M for x in row])

    if isinstance(model, BaseMatrix):
        return converted(model)
    matrices = {key: converted(M) for key, M in model.matrices().items()}
    if isinstance(model, systems.StateSpace) and not model.is_discrete():
        from sympy.physics.control import StateSpace

        return StateSpace(*matrices.values())
    return matrices | _time_entry(model, expression)


def to_control(obj: Any) -> Any:
    """A state-space model as python-control's ``StateSpace``, and any other as its ``TransferFunction``.

    Entries and the sample time are rounded to the nearest float.
    """
    try:
        import control
    except ImportError:
        raise EquivcheckError("python-control is not installed; install the package 'control'") from None
    model = as_model(obj)
    period = sample_time_of(model)
    dt = 0 if period is None else True if isinstance(period, str) else nearest_float(period)
    if isinstance(model, systems.StateSpace):
        if not (model.inputs and model.outputs):
            raise EquivcheckError("python-control needs a system with at least one input and one output")
        return control.ss(*map(to_numpy, model.matrices().values()), dt)
    G = RationalMatrix(model) if isinstance(model, BaseMatrix) else model.transfer_matrix()
    if not all(G.shape):
        raise EquivcheckError("python-control needs a system with at least one input and one output")
    num = [[_float_coefficients(x.num) for x in row] for row in G]
    return control.tf(num, [[_float_coefficients(x.den) for x in row] for row in G], dt)

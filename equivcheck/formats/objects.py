"""Models from and to the objects of NumPy, SymPy, SciPy and python-control, none of them imported early."""

from __future__ import annotations

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from .. import systems
from ..algebra import BaseMatrix, Matrix, PolyMatrix, RationalMatrix
from ..algebra.parsing import Context
from ..algebra.scalars import rational_function
from ..errors import EntryError, EquivcheckError
from ..systems.model import Model
from .json_models import read_document
from .keys import model_from_parts
from .model_files import read_file
from .tables import listed, make_context, read_matrix


def _is_table(obj: Any) -> bool:
    rows = listed(obj)
    return isinstance(rows, list) and all(isinstance(listed(row), list) for row in rows)


def _bare_matrix(M: BaseMatrix) -> Any:
    if not isinstance(M, Matrix):
        return M
    return systems.StateSpace(M) if M.nrows == M.ncols else PolyMatrix(M)


def _sympy_transfer_matrix(obj: Any, context: Context) -> Any:
    from sympy import Symbol

    if (hasattr(obj, "doit") and not hasattr(obj, "shape")) or hasattr(obj, "is_StateSpace_object"):
        obj = obj.doit()  # a series, parallel or feedback connection
    if hasattr(obj, "A"):
        return as_model(obj, context.values, context.tolerance)
    rows = obj.args[0] if hasattr(obj, "shape") else [[obj]]
    G = [[x.to_expr().xreplace({obj.var: Symbol("s")}) for x in row] for row in rows]
    return model_from_parts({"G": G}, context)


def as_model(obj: Any, values: Mapping[str, Any] | None = None, rationalize: Any = None) -> Any:
    """``obj`` as an exact model. The options are those of ``load``.

    It may be a model, a path, a dictionary with the keys of a model file, a tuple (A, B, C, D), a system of
    python-control, SymPy or ``scipy.signal``, or one matrix: a constant square one is A alone, and any other
    is a polynomial or a transfer matrix.

    >>> as_model(([[0, 1], [0, 0]], [0, "K"]), {"K": 2}).controllability_indices()
    (2,)
    """
    if isinstance(obj, (Model, BaseMatrix)):
        return _bare_matrix(obj) if isinstance(obj, Matrix) else obj
    context = make_context(values, rationalize)
    if isinstance(obj, (str, os.PathLike)):
        return read_file(obj, context).model
    if isinstance(obj, Mapping):
        return read_document(obj, context)
    if isinstance(obj, tuple) and 2 <= len(obj) <= 4 and _is_table(obj[0]):
        return model_from_parts({key: M for key, M in zip("ABCD", obj) if M is not None}, context)
    if all(hasattr(type(obj), key) or key in getattr(obj, "__dict__", ()) for key in "ABCD") and not (
        hasattr(obj, "tolist")
    ):
        return model_from_parts({key: getattr(obj, key) for key in "ABCD"}, context)
    if type(obj).__module__.startswith("sympy.physics.control"):
        return _sympy_transfer_matrix(obj, context)
    if hasattr(obj, "num_list"):
        return model_from_parts({"num": obj.num_list, "den": obj.den_list}, context)
    if type(obj).__module__.startswith(("control", "scipy.signal")):
        fraction = obj.to_tf() if hasattr(obj, "gain") else obj
        if hasattr(fraction, "num"):
            return model_from_parts({"num": fraction.num, "den": fraction.den}, context)
    if isinstance(listed(obj), list) or hasattr(obj, "free_symbols"):
        return _bare_matrix(read_matrix("the matrix", obj, context))
    raise EquivcheckError(f"cannot make a model from an object of type {type(obj).__name__}")


def nearest_float(x: fmpq) -> float:
    try:
        return int(x.p) / int(x.q)
    except OverflowError:
        raise EntryError("an entry is too large for a floating-point number") from None


def _float_coefficients(p: fmpq_poly) -> list[float]:
    """Highest power first."""
    return [nearest_float(c) for c in reversed(p.coeffs())] or [0.0]


def to_numpy(obj: Any, dtype: type = float) -> Any:
    """A constant matrix as an array, or a model as a dictionary of arrays.

    Entries are rounded to the nearest float; ``dtype=Fraction`` keeps them exact.
    """
    import numpy

    if isinstance(obj, Model):
        return {key: to_numpy(M, dtype) for key, M in obj.matrices().items()}
    M = Matrix(obj)
    if dtype is Fraction:
        return numpy.array([Fraction(int(x.p), int(x.q)) for row in M for x in row], object).reshape(M.shape)
    return numpy.array([nearest_float(x) for row in M for x in row], dtype).reshape(M.shape)


def to_sympy(obj: Any) -> Any:
    """A matrix as a SymPy matrix in the symbol s, or a state-space model as SymPy's ``StateSpace``; exact.

    Any other model gives a dictionary of SymPy matrices.
    """
    import sympy

    def expression(p: fmpq_poly) -> Any:
        coefficients = [sympy.Rational(int(c.p), int(c.q)) for c in p.coeffs()]
        return sympy.Add(*(c * sympy.Symbol("s") ** k for k, c in enumerate(coefficients)))

    model = obj if isinstance(obj, BaseMatrix) else as_model(obj)
    if isinstance(model, BaseMatrix):
        entries = [rational_function(x) for row in model for x in row]
        return sympy.Matrix(*model.shape, [expression(x.num) / expression(x.den) for x in entries])
    matrices = {key: to_sympy(M) for key, M in model.matrices().items()}
    if isinstance(model, systems.StateSpace):
        from sympy.physics.control import StateSpace

        return StateSpace(*matrices.values())
    return matrices


def to_control(obj: Any) -> Any:
    """A state-space model as python-control's ``StateSpace``, and any other as its ``TransferFunction``.

    Entries are rounded to the nearest float, and the result is in continuous time.
    """
    try:
        import control
    except ImportError:
        raise EquivcheckError("python-control is not installed; install the package 'control'") from None
    model = as_model(obj)
    if isinstance(model, systems.StateSpace):
        if not (model.inputs and model.outputs):
            raise EquivcheckError("python-control needs a system with at least one input and one output")
        return control.ss(*to_numpy(model).values())
    G = RationalMatrix(model) if isinstance(model, BaseMatrix) else model.transfer_matrix()
    if not all(G.shape):
        raise EquivcheckError("python-control needs a system with at least one input and one output")
    num = [[_float_coefficients(x.num) for x in row] for row in G]
    return control.tf(num, [[_float_coefficients(x.den) for x in row] for row in G])

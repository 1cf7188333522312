"""Models from the objects of NumPy, SymPy, SciPy and python-control, none of them imported early."""

from __future__ import annotations

import numbers
import os
from collections.abc import Mapping
from typing import Any

from ..algebra import BaseMatrix, Matrix, polynomial, rational, s
from ..algebra.parsing import Context
from ..errors import EntryError, EquivcheckError
from ..systems.model import Model
from .json_models import read_document
from .keys import bare_matrix, model_from_parts, with_variable
from .model_files import read_file
from .tables import check_size, listed, located, make_context, read_entry, read_matrix


def _depth(obj: Any) -> int:
    """0 for a scalar, 1 for a flat list, and 2 for a list of rows, which an empty list also is."""
    if len(getattr(obj, "shape", ())) == 2:
        return 2
    rows = listed(obj)
    if not isinstance(rows, list):
        return 0
    return 2 if all(isinstance(listed(row), list) for row in rows) else 1


def _parts_of_number(value: Any, context: Context) -> tuple[Any, Any]:
    if hasattr(value, "as_real_imag") and value.is_number:
        pair = value.as_real_imag()
    else:
        pair = (value.real, value.imag) if isinstance(value, numbers.Complex) else (value, 0)
    return rational(read_entry(pair[0], context)), rational(read_entry(pair[1], context))


def _with_roots(name: str, roots: Any, context: Context) -> Any:
    """The monic polynomial, multiplied out exactly as its real and imaginary parts."""
    real, imaginary = polynomial([1]), polynomial([])
    with located(name):
        check_size(len(roots), 0)
        for root in roots:
            a, b = _parts_of_number(root, context)
            real, imaginary = real * (s - a) + imaginary * b, imaginary * (s - a) - real * b
        if imaginary:
            raise EntryError("complex ones must come in exactly conjugate pairs")
    return real


def _factored(zeros: Any, poles: Any, gain: Any, sample_time: Any, context: Context) -> Any:
    if _depth(zeros) == 2 and len(zeros):
        raise EquivcheckError("zeros for several outputs are not read; give each output's system by itself")
    with located("the gain"):
        gain = read_entry(listed(gain), context)
    num = context.apply("*", gain, _with_roots("the zeros", zeros, context))
    G = context.apply("/", num, _with_roots("the poles", poles, context))
    return model_from_parts({"G": [[G]], "sample_time": sample_time}, context)


def _could_be_quotient(num: Any, den: Any, period: Any) -> bool:
    """Whether (zeros, poles, gain) could as well be (num, den, dt)."""
    is_real = not any(getattr(x, "imag", 0) for x in (*num, *den))
    return bool(is_real and len(num) and isinstance(period, numbers.Real) and float(period) > 0)


def _from_tuple(obj: tuple[Any, ...], context: Context) -> Any:
    """The tuples of ``scipy.signal``, perhaps with a sample time at the end; None for rows of a matrix."""
    depths = [_depth(x) for x in obj]
    if depths[1] == 1 and depths[2:] in ([0], [0, 0]) and not (depths[0] == 2 and len(obj[0])):
        if len(obj) == 3 and depths[0] and _could_be_quotient(*obj):
            raise EquivcheckError(
                "this tuple can be (zeros, poles, gain) or (num, den, dt); "
                "say which with scipy.signal.ZerosPolesGain(...) or scipy.signal.dlti(num, den, dt=dt)"
            )
        if depths[0]:
            return _factored(obj[0], obj[1], obj[2], obj[3] if len(obj) == 4 else None, context)
    if depths[1] == 1 and depths[2:] in ([], [0]) and _is_numerator(obj[0], obj[1], context):
        return model_from_parts(dict(zip(("num", "den", "sample_time"), obj)), context)
    if depths[0] == 2:
        keys = "A", "B", "C", "D", "sample_time"
        return model_from_parts({key: M for key, M in zip(keys, obj) if M is not None}, context)
    return None


def _is_numerator(first: Any, second: Any, context: Context) -> bool:
    """Whether what stands before a flat list is neither A nor the upper row of a matrix."""
    if _depth(first) == 2:
        rows = listed(first)
        return bool(rows) and len(rows) != len(listed(rows[0]))
    if not _depth(first) or len(first) != len(second):
        return True
    pair = read_matrix("the pair", [first, second], context)
    return isinstance(pair, Matrix) and not isinstance(first, tuple)


def _from_sympy_system(obj: Any, context: Context) -> Any:
    import sympy

    from .sympy_values import expression

    # SymPy would work out a connection in floating point.
    obj = obj.xreplace({x: expression(read_entry(x, context)) for x in obj.atoms(sympy.Float)})
    if not (hasattr(obj, "A") or isinstance(obj, sympy.physics.control.TransferFunction)):
        obj = obj.doit()
    time = {"sample_time": getattr(obj, "sampling_time", None)}
    if hasattr(obj, "A"):
        return model_from_parts({key: getattr(obj, key) for key in "ABCD"} | time, context)
    renamed = {obj.var: sympy.Symbol("s")}
    for symbol in obj.free_symbols - {obj.var}:
        if symbol.name in ("s", "z"):
            if symbol.name not in context.values:
                raise EquivcheckError(
                    f"the system's variable is {obj.var}, so its symbol {symbol} is a parameter, "
                    f"which cannot have that name; rename it, or give it a value as in {{'{symbol}': 2}}"
                )
            renamed[symbol] = expression(context.symbol(symbol.name))
    context.values.pop("s", None)
    context.variable = "s"
    rows = obj.args[0] if hasattr(obj, "shape") else [[obj]]
    G = [[x.num.xreplace(renamed) / x.den.xreplace(renamed) for x in row] for row in rows]
    return model_from_parts({"G": G} | time, context)


def _from_numerical_system(obj: Any, context: Context) -> Any:
    """A system of python-control or ``scipy.signal``, or any object with A, B, C and D; else None."""
    time = {"sample_time": getattr(obj, "dt", None)}
    if all(hasattr(type(obj), key) or key in getattr(obj, "__dict__", ()) for key in "ABCD"):
        keys = "ABCD" if getattr(obj, "E", None) is None else "ABCDE"
        return model_from_parts({key: getattr(obj, key) for key in keys} | time, context)
    if hasattr(obj, "num_list"):
        return model_from_parts({"num": obj.num_list, "den": obj.den_list} | time, context)
    if type(obj).__module__.startswith(("control", "scipy.signal")):
        if hasattr(obj, "gain"):
            return _factored(obj.zeros, obj.poles, obj.gain, obj.dt, context)
        if hasattr(obj, "num"):
            return model_from_parts({"num": obj.num, "den": obj.den} | time, context)
    return None


def as_model(obj: Any, values: Mapping[str, Any] | None = None, rationalize: Any = None) -> Any:
    """``obj`` as an exact model. The options are those of ``load``.

    It may be a model, a path, a dictionary with the keys of a model file, a tuple (A, B, C, D) or (num, den),
    a system of python-control, SymPy or ``scipy.signal``, or one matrix: a constant square one is A alone,
    and any other is a polynomial or a transfer matrix.

    >>> as_model(([[0, 1], [0, 0]], [0, "K"]), {"K": 2}).controllability_indices()
    (2,)
    """
    if isinstance(obj, (Model, BaseMatrix)):
        return bare_matrix(obj) if isinstance(obj, Matrix) else obj
    context = make_context(values, rationalize)
    if isinstance(obj, (str, os.PathLike)):
        return read_file(obj, context).model
    if isinstance(obj, Mapping):
        return read_document(obj, context)
    if type(obj).__module__.startswith("sympy.physics.control"):
        return _from_sympy_system(obj, context)
    if isinstance(obj, tuple):
        model = _from_tuple(obj, context) if 2 <= len(obj) <= 5 else None
    else:
        model = None if hasattr(obj, "tolist") else _from_numerical_system(obj, context)
    if model is not None:
        return model
    if _depth(obj) or hasattr(obj, "free_symbols"):
        M = read_matrix("the matrix", obj, context)
        may_be_dynamics = _depth(obj) and M.nrows == M.ncols
        return bare_matrix(M if may_be_dynamics else with_variable("the matrix", M, context))
    raise EquivcheckError(f"cannot make a model from an object of type {type(obj).__name__}")

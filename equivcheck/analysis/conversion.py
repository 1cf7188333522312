"""``convert``: realisations, fractions and canonical forms, each with its transformation and its equation."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from types import MappingProxyType
from typing import Any

from ..algebra import BaseMatrix, Matrix, PolyMatrix, RationalMatrix, Value
from ..algebra.fields import entry_latex
from ..algebra.fields.branch import is_splitting
from ..errors import EquivcheckError
from ..formats import as_model, model_to_json
from ..systems import (
    Descriptor,
    LeftMFD,
    RightMFD,
    StateSpace,
    SystemMatrix,
    TransferMatrix,
    descriptor_realization,
    left_mfd,
    minimal_realization,
    multicompanion_form,
    right_mfd,
)
from ..systems.model import equations_text
from ..systems.parts import minimal_projection
from ..systems.time_base import in_variable, sample_time_of
from .parameters.domain import for_generic_values

_SIMILARITY = "A2 = S A S^-1, B2 = S B, C2 = C S^-1, D2 = D"
_RSE = "E2 = P E Q, A2 = P A Q, B2 = P B, C2 = C Q, D2 = D"
_REMARK = re.compile(r"; (?![^[]*\])")  # a semicolon outside brackets
_BLOCKS = re.compile(r"\[(.*?)\]")


@dataclass(frozen=True, repr=False)
class Conversion:
    """A converted ``model``, the matrices of the ``transformation``, and the ``equation`` that they satisfy.

    In the equation a 2 marks the matrices of the new model, and G is the transfer matrix of the old one.
    A remark in words may follow it, after a semicolon. With parameters, the result is right wherever no
    member of ``assumes_nonzero`` vanishes.
    """

    model: Any
    equation: str
    transformation: Mapping[str, BaseMatrix] = field(default_factory=dict, hash=False)
    assumes_nonzero: tuple[Value, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "transformation", MappingProxyType(dict(self.transformation)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Conversion, (self.model, self.equation, dict(self.transformation), self.assumes_nonzero)

    def remarks(self) -> dict[str, str]:
        """The text that is kept beside the transformation's matrices."""
        assumed = ", ".join(f"{p} != 0" for p in self.assumes_nonzero)
        return {"equation": self.equation} | ({"assuming": assumed} if assumed else {})

    def _matrices(self) -> dict[str, BaseMatrix]:
        """Every matrix that the equation names but for the old model's."""
        if isinstance(self.model, BaseMatrix):
            own = {"P" if isinstance(self.model, PolyMatrix) else "G": self.model}
        else:
            own = self.model.matrices()
        return {**{f"{name}2": M for name, M in own.items() if all(M.shape)}, **self.transformation}

    def to_json(self) -> dict[str, Any]:
        """A model file's content, with the equation and its matrices under ``transformation``."""
        time = sample_time_of(self.model)
        matrices = {
            name: [[in_variable(x, time) for x in row] for row in M.to_strings()]
            for name, M in self.transformation.items()
        }
        document = {**model_to_json(self.model), "transformation": {"equation": self.equation, **matrices}}
        if self.assumes_nonzero or self.model.parameters():
            document["assumes_nonzero"] = list(map(str, self.assumes_nonzero))
        return document

    def __str__(self) -> str:
        time = sample_time_of(self.model)
        period = "" if time is None else f"\nsample_time = {time}"
        remarks = "\nassuming ".join(self.remarks().values())
        return f"{equations_text(self._matrices(), time)}{period}\nwhere {remarks}"

    __repr__ = __str__

    def to_latex(self) -> str:
        """The matrices and the equation as an ``aligned`` block, for mathematics mode with amsmath."""
        lines = [f"{name.replace('2', '_2')} &= {M.to_latex()}" for name, M in self._matrices().items()]
        formula, *remarks = _REMARK.split(self.equation)
        formula = formula.replace("2", "_2").replace("^-1", "^{-1}").replace(", ", r",\quad ")
        lines += [f"& {_BLOCKS.sub(_bmatrix, formula)}", *(rf"& \text{{{remark}}}" for remark in remarks)]
        if self.assumes_nonzero:
            assumed = r",\quad ".join(rf"{entry_latex(p)} \ne 0" for p in self.assumes_nonzero)
            lines.append(rf"& \text{{assuming }} {assumed}")
        body = in_variable(" \\\\\n".join(lines), sample_time_of(self.model))
        return f"\\begin{{aligned}}\n{body}\n\\end{{aligned}}"

    def _repr_latex_(self) -> str:
        return f"$${self.to_latex()}$$"


def _bmatrix(blocks: re.Match[str]) -> str:
    body = r" \\ ".join(" & ".join(row.split()) for row in blocks[1].split(";"))
    return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


def convert(model: Any, to: str) -> Conversion:
    """The model in another form. Anything that ``as_model`` accepts will do; docs/models.md lists the forms.

    >>> print(convert(StateSpace([[1, 0], [0, 2]], [1, 1]), "controller"))
    A2 = [ 0  1]
         [-2  3]
    B2 = [0]
         [1]
    S = [-1  1]
        [-1  2]
    where A2 = S A S^-1, B2 = S B, C2 = C S^-1, D2 = D
    """
    name, model = form_name(to), as_model(model)
    found, nonzero = (FORMS[name](model), ()) if model.is_rational() else _with_parameters(model, name)
    equation = in_variable(found.equation, sample_time_of(found.model))
    return replace(found, equation=equation, assumes_nonzero=nonzero)


def _with_parameters(model: Any, name: str) -> tuple[Conversion, tuple[Value, ...]]:
    """An equation that holds for generic values holds wherever both sides exist, whichever way it was found.

    So a transfer matrix assumes no more than that, and a minimal realisation only that it is minimal too.
    """
    found, nonzero = for_generic_values(FORMS[name], model)
    is_realized = name == "minimal" and isinstance(found.model, StateSpace)
    if is_splitting() or not (name == "transfer" or is_realized):
        return found, nonzero
    others = [found.model, *found.transformation.values()]
    return found, for_generic_values(lambda _: is_realized and found.model.is_minimal(), model, others)[1]


def form_name(text: str) -> str:
    """The key in ``FORMS`` that a name stands for; ``Smith_form`` and ``smith`` are the same."""
    name = "-".join(text.lower().replace("_", " ").replace("–", " ").replace("-", " ").split())
    for ending in ("-form", "-realization", "-realisation", "-decomposition", "-reduction"):
        name = name.removesuffix(ending)
    name = _OTHER_NAMES.get(name, name)
    if name not in FORMS:
        close = get_close_matches(name, FORMS, 1)
        hint = f" (did you mean {close[0]}?)" if close else ""
        raise EquivcheckError(f"there is no form {text!r}{hint}; the forms are {', '.join(FORMS)}")
    return name


def _refusal(model: Any, form: str, needs: str, advice: str = "") -> EquivcheckError:
    bare = "polynomial matrix" if isinstance(model, PolyMatrix) else "transfer matrix"
    kind = getattr(model, "kind", bare)
    return EquivcheckError(f"the {form} needs {needs}, not a {kind}{advice and '; ' + advice}")


def _with_transfer(model: Any) -> Any:
    """The model, if it has a transfer matrix with entries."""
    for side in ("inputs", "outputs"):
        if getattr(model, side, 1) == 0:
            raise EquivcheckError(f"the model has no {side}, so it has no transfer matrix")
    return model


def _transfer(model: Any) -> TransferMatrix:
    return TransferMatrix(model) if isinstance(model, BaseMatrix) else _with_transfer(model).transfer_matrix()


def _state_space(model: Any, form: str) -> StateSpace:
    if not isinstance(model, StateSpace):
        raise _refusal(model, form, "a state-space model", "convert it to 'minimal' first")
    return model


def _polynomial(model: Any, form: str, advice: str = "") -> PolyMatrix:
    if isinstance(model, PolyMatrix) or (isinstance(model, RationalMatrix) and model.is_polynomial()):
        return PolyMatrix(model)
    raise _refusal(model, form, "a polynomial matrix", advice)


def _pencil_of(model: Any, form: str) -> tuple[PolyMatrix, str]:
    """The polynomial matrix that stands for a model, and a remark that says which it is."""
    if isinstance(model, (StateSpace, Descriptor)):
        return model.system_pencil(), "; P is the system pencil"
    if isinstance(model, SystemMatrix):
        return model.matrix(), "; P is the system matrix"
    return _polynomial(model, form, "try 'smith-mcmillan'"), ""


def _minimal(model: Any) -> Conversion:
    if isinstance(model, StateSpace):
        part, L, R = minimal_projection(_with_transfer(model))
        return Conversion(part, "A2 = L A R, B2 = L B, C2 = C R, D2 = D, L R = I", {"L": L, "R": R})
    G = _transfer(model)
    if isinstance(model, Descriptor) and not G.is_proper():
        return Conversion(model.minimal_realization(), "G = C2 (s E2 - A2)^-1 B2 + D2")
    if not G.is_proper():
        raise EquivcheckError("an improper transfer matrix has no state-space realisation; try 'descriptor'")
    return Conversion(minimal_realization(G), "G = C2 (s I - A2)^-1 B2 + D2")


def _right_mfd(model: Any) -> Conversion:
    fraction = (
        _with_transfer(model).right_mfd() if isinstance(model, StateSpace) else right_mfd(_transfer(model))
    )
    if isinstance(model, RightMFD):
        return Conversion(fraction, "N = N2 R, D = D2 R", {"R": PolyMatrix(fraction.D.solve(model.D))})
    return Conversion(fraction, "G = N2 D2^-1")


def _left_mfd(model: Any) -> Conversion:
    fraction = (
        _with_transfer(model).left_mfd() if isinstance(model, StateSpace) else left_mfd(_transfer(model))
    )
    if isinstance(model, LeftMFD):
        return Conversion(fraction, "N = L N2, D = L D2", {"L": PolyMatrix(fraction.D.T.solve(model.D.T)).T})
    return Conversion(fraction, "G = D2^-1 N2")


def _kalman(model: Any) -> Conversion:
    form, S, sizes = _state_space(model, "Kalman decomposition").kalman_decomposition()
    groups = ("controllable only", "controllable and observable", "neither", "observable only")
    remark = ", ".join(f"{size} {group}" for size, group in zip(sizes, groups))
    return Conversion(form, f"{_SIMILARITY}; states in order: {remark}", {"S": S})


def _similar(
    name: str, method: Callable[[StateSpace], tuple[StateSpace, Any]]
) -> Callable[[Any], Conversion]:
    def converted(model: Any) -> Conversion:
        form, S = method(_state_space(model, name))
        return Conversion(form, _SIMILARITY, {"S": S})

    return converted


def _frobenius_form(system: StateSpace) -> tuple[StateSpace, Any]:
    F, S = system.A.frobenius_decomposition()
    return replace(system, A=F, B=S @ system.B, C=Matrix(S.T.solve(system.C.T)).T), S


def _jordan(model: Any) -> Conversion:
    form, S, is_jordan = _state_space(model, "Jordan form").jordan_form()
    remark = "" if is_jordan else "; not every eigenvalue is rational, so A2 is the primary rational form"
    return Conversion(form, _SIMILARITY + remark, {"S": S})


def _brunovsky(model: Any) -> Conversion:
    form, S, F, G = _state_space(model, "Brunovsky form").brunovsky_form()
    return Conversion(form, "A2 = S (A + B F) S^-1, B2 = S B G", {"S": S, "F": F, "G": G})


def _descriptor(model: Any) -> Conversion:
    return Conversion(descriptor_realization(_transfer(model)), "G = C2 (s E2 - A2)^-1 B2 + D2")


def _as_descriptor(model: Any, form: str) -> tuple[Descriptor, str]:
    """The model as a descriptor system, and the equation of a restricted system equivalence from it."""
    if isinstance(model, StateSpace):
        return Descriptor.from_state_space(model), _RSE.replace("P E Q", "P Q")
    if not isinstance(model, Descriptor):
        raise _refusal(model, form, "a descriptor system", "try 'descriptor'")
    return model, _RSE


def _descriptor_canonical(model: Any) -> Conversion:
    system, equation = _as_descriptor(model, "descriptor canonical form")
    form, P, Q = system.canonical_form()
    return Conversion(form, equation, {"P": P, "Q": Q})


def _weierstrass(model: Any) -> Conversion:
    system, equation = _as_descriptor(model, "Weierstrass form")
    form, P, Q, slow = system.weierstrass_form()
    return Conversion(
        form, f"{equation}; states in order: {slow} slow, {form.order - slow} fast", {"P": P, "Q": Q}
    )


def _pencil(model: Any) -> Conversion:
    if isinstance(model, BaseMatrix):
        raise _refusal(model, "pencil reduction", "a system matrix", "try 'descriptor'")
    form, witness = SystemMatrix.from_model(model).pencil_reduction()
    equation = "[M 0; X I] [T U; -V W] = [T2 U2; -V2 W2] [N Y; 0 I]"
    if not isinstance(model, SystemMatrix):
        equation += "; T, U, V, W are the blocks of the system matrix"
    return Conversion(form, equation, witness._asdict())


def _smith(model: Any) -> Conversion:
    P, remark = _pencil_of(model, "Smith form")
    form, U, V = P.smith_decomposition()
    return Conversion(form, "P2 = U P V" + remark, {"U": U, "V": V})


def _smith_mcmillan(model: Any) -> Conversion:
    form, U, V = (G := _transfer(model)).smith_mcmillan_decomposition()
    return Conversion(TransferMatrix(form, sample_time=G.sample_time), "G2 = U G V", {"U": U, "V": V})


def _column_form(name: str, method: Callable[[PolyMatrix], Any]) -> Callable[[Any], Conversion]:
    def converted(model: Any) -> Conversion:
        if isinstance(model, RightMFD):
            D, U = method(model.D)
            return Conversion(replace(model, N=model.N @ U, D=D), "N2 = N U, D2 = D U", {"U": U})
        form, U = method(_polynomial(model, name, "try 'right-mfd' first"))
        return Conversion(form, "P2 = P U", {"U": U})

    return converted


def _kronecker(model: Any) -> Conversion:
    P, remark = _pencil_of(model, "Kronecker form")
    form, L, R = P.kronecker_decomposition()
    return Conversion(form, "P2 = L P R" + remark, {"L": L, "R": R})


FORMS: dict[str, Callable[[Any], Conversion]] = {
    "minimal": _minimal,
    "transfer": lambda model: Conversion(_transfer(model), "G2 = G"),
    "right-mfd": _right_mfd,
    "left-mfd": _left_mfd,
    "kalman": _kalman,
    "controller": _similar("controller form", StateSpace.controller_form),
    "observer": _similar("observer form", StateSpace.observer_form),
    "multicompanion": _similar("multicompanion form", multicompanion_form),
    "frobenius": _similar("Frobenius form", _frobenius_form),
    "jordan": _jordan,
    "brunovsky": _brunovsky,
    "descriptor": _descriptor,
    "descriptor-canonical": _descriptor_canonical,
    "weierstrass": _weierstrass,
    "pencil": _pencil,
    "smith": _smith,
    "smith-mcmillan": _smith_mcmillan,
    "popov": _column_form("Popov form", PolyMatrix.popov_decomposition),
    "hermite": _column_form("Hermite form", PolyMatrix.hermite_decomposition),
    "kronecker": _kronecker,
}
_OTHER_NAMES = {
    "ss": "minimal",
    "state-space": "minimal",
    "tf": "transfer",
    "transfer-matrix": "transfer",
    "weierstraß": "weierstrass",
    "mfd": "right-mfd",
    "canonical": "descriptor-canonical",
}

"""The rows of an analysis's table. None of them makes a large plant's roots exact."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..algebra import RationalFunction
from ..algebra.fields.work import OutOfSteps
from ..algebra.location import RootLocation
from ..algebra.spectrum import SMALL, Spectrum
from ..errors import UndecidedError
from .fields import ROOT_SETS, Fields, pencil_blocks, root_set
from .phrases import Phrase, are_whole, counted, decimals, diagonal, factored, integers, points, words
from .roots import (
    Enclosed,
    Roots,
    RootSet,
    boundary_block,
    exact,
    hidden_parts,
    leading,
    least_stable_first,
    location,
)
from .studies import LargeStudy

Found = Mapping[str, Any]
Row = tuple[str, list[Phrase]]

_STABLE, _MARGINAL, _UNSTABLE = "stable", "marginally stable", "unstable"
_WORSENING = (_STABLE, _MARGINAL, _UNSTABLE)


def _is_discrete(found: Found) -> bool:
    return "sample_time" in found


def _is_large(found: Found) -> bool:
    return isinstance(found, Fields) and isinstance(found.study, LargeStudy)


def _answer(value: bool) -> str:
    return "yes" if value else "no"


def _shown(roots: RootSet) -> RootSet:
    """A few roots of a large plant are shown exactly, like those of a small one."""
    is_cheap = (
        isinstance(roots, Enclosed) and isinstance(roots.values, Spectrum) and roots.values.order <= SMALL
    )
    return exact(roots) if is_cheap else roots


def _roots(label: str, found: Found, name: str, width: int, with_infinite: bool = False) -> Row:
    """The count, the factors, and decimals beside them or below."""
    roots, lines = _shown(root_set(found, name)), []
    if roots.finite_count():
        count = f"{roots.finite_count()}: "
        if isinstance(roots, Roots):
            factors = count + factored(roots, width - len(count))
            values = decimals(roots, _is_discrete(found), width)
            fits = len(factors + values) + 2 <= width
            lines = [factors + Phrase("  ", r"\quad ") + values] if fits else [factors, values]
        else:
            lines = [count + decimals(roots, _is_discrete(found), width - len(count))]
    if with_infinite and roots.infinite:
        lines.append("at infinity, of orders " + integers(roots.infinite))
    return label, lines or [words("none")]


def _reach(verdict: str, indices: str, modes: str, reason: str) -> Callable[[Found, int], Iterator[Row]]:
    def rows(found: Found, width: int) -> Iterator[Row]:
        if verdict in found:
            part = f"no: {reason} {sum(found[indices])} of {counted(found['order'], 'state')}"
            yield (
                verdict.capitalize(),
                [f"{'yes' if found[verdict] else part}; indices " + integers(found[indices])],
            )
            if modes in found and not found[verdict]:
                yield _roots(f"  {modes.replace('_', ' ')}", found, modes, width)

    return rows


def _minimality(found: Found, width: int) -> Iterator[Row]:
    if "minimal" in found:
        yield "Minimal", [words(f"{_answer(found['minimal'])}; McMillan degree {found['mcmillan_degree']}")]
    if "coprime" in found:
        yield "Coprime", [words("yes" if found["coprime"] else "no: the finite decoupling zeros cancel")]
    if "index" in found:
        yield "Index", [words(str(found["index"]))]
    for name in ("impulse_controllable", "impulse_observable"):
        if name in found:
            yield name.capitalize().replace("_", " "), [words(_answer(found[name]))]
    if "generalized_order" in found:
        yield "Generalised order", [words(str(found["generalized_order"]))]
        for side in ("input", "output"):
            if (name := f"{side}_decoupling_zeros") in found:
                yield _roots(f"{side.capitalize()} decoupling zeros", found, name, width, with_infinite=True)
    if "mcmillan_degree" in found and "minimal" not in found:
        yield "McMillan degree", [words(str(found["mcmillan_degree"]))]


def _boundary(discrete: bool) -> str:
    return "on the unit circle" if discrete else "on the imaginary axis"


def _not_inside(where: RootLocation, noun: str, discrete: bool) -> str:
    """Such as ``1 pole in the right half-plane and 2 on the imaginary axis``."""
    beyond = "outside the unit circle" if discrete else "in the right half-plane"
    if not where.outside:
        return f"{counted(where.boundary, noun)} {_boundary(discrete)}"
    return f"{counted(where.outside, noun)} {beyond}" + f" and {where.boundary} {_boundary(discrete)}" * bool(
        where.boundary
    )


def _grade(roots: RootSet, discrete: bool) -> tuple[str, int]:
    """How stable these modes are, and the size of their largest block on the boundary if that decides."""
    where = location(roots, discrete)
    if where.outside or not where.boundary:
        return _UNSTABLE if where.outside else _STABLE, 0
    size = boundary_block(roots, discrete)
    return _UNSTABLE if size > 1 else _MARGINAL, size


def _unstable_points(parts: Iterable[RootSet], discrete: bool, width: int) -> Phrase | None:
    """Those of the roots that are not inside, if there are any."""
    values, total, is_exact = [], 0, True
    for roots in map(_shown, parts):
        if count := roots.finite_count() - location(roots, discrete).inside:
            values += leading(roots, discrete)[:count]
            total, is_exact = total + count, is_exact and are_whole(roots)
    return points(least_stable_first(values, discrete), total, width, is_exact) if total else None


def _verdict(value: bool, cause: Callable[[], str]) -> list[Phrase]:
    """Yes, or no and why. Irrational constants may leave the cause open although the answer is known."""
    try:
        return [words("yes" if value else f"no: {cause()}")]
    except (UndecidedError, OutOfSteps):
        return [words("no")]


def _has_modes(found: Found) -> bool:
    return "system_poles" in found and "coprime" not in found


def _instability(found: Found) -> str:
    discrete, has_modes = _is_discrete(found), _has_modes(found)
    modes = root_set(found, "system_poles" if has_modes else "poles")
    if modes.infinite and not has_modes:
        return "the transfer matrix is improper"
    grade, size = _grade(modes, discrete)
    if size > 1:
        return f"{grade}; a Jordan block of size {size} {_boundary(discrete)}"
    return f"{grade}; {_not_inside(location(modes, discrete), 'mode' if has_modes else 'pole', discrete)}"


def _stability(found: Found, width: int) -> Iterator[Row]:
    if "stable" in found:
        yield "Stable", _verdict(found["stable"], lambda: _instability(found))


def _hidden_instability(found: Found, width: int) -> Iterator[Row]:
    if "stable" not in found or not _has_modes(found) or "poles" not in found or found["stable"]:
        return
    modes, poles, discrete = root_set(found, "system_poles"), root_set(found, "poles"), _is_discrete(found)
    if named := _unstable_points(hidden_parts(modes, poles), discrete, width):
        outward = _UNSTABLE if poles.infinite else _grade(poles, discrete)[0]
        is_better = _WORSENING.index(outward) < _WORSENING.index(_grade(modes, discrete)[0])
        yield (
            "  hidden unstable modes",
            [named + f"; the transfer matrix is {outward}" if is_better else named],
        )


def _all_inside(verdict: str, roots: str, noun: str) -> Callable[[Found, int], Iterator[Row]]:
    def rows(found: Found, width: int) -> Iterator[Row]:
        def cause() -> str:
            return _not_inside(location(root_set(found, roots), discrete), noun, discrete)

        discrete = _is_discrete(found)
        if verdict in found:
            yield verdict.capitalize().replace("_", " "), _verdict(found[verdict], cause)

    return rows


def _are_alike(first: RootSet, second: RootSet) -> bool:
    """For two sets of which one holds the other."""
    return first.finite_count() == second.finite_count()


def _poles(found: Found, width: int) -> Iterator[Row]:
    has_poles, has_state = "poles" in found and "rows" not in found, "least_sensors" in found
    if has_poles:
        yield _roots("Poles", found, "poles", width)
    if "system_poles" not in found:
        return
    modes = root_set(found, "system_poles")
    if (
        has_poles
        and _are_alike(modes, poles := root_set(found, "poles"))
        and modes.infinite == poles.infinite
    ):
        return
    if has_state and has_poles:
        hidden = counted(found["order"] - found["mcmillan_degree"], "hidden mode")
        yield "Eigenvalues of A", [words(f"the poles and {hidden}")]
    else:
        yield _roots("Eigenvalues of A" if has_state else "System poles", found, "system_poles", width, True)


def _zeros(found: Found, width: int) -> Iterator[Row]:
    if "zeros" not in found:
        return
    yield _roots("Zeros" if "rows" in found else "Transmission zeros", found, "zeros", width)
    zeros = root_set(found, "zeros")
    if "invariant_zeros" in found:
        if zeros.finite_count() and _are_alike(zeros, root_set(found, "invariant_zeros")):
            yield "Invariant zeros", [words("the same")]
        else:
            yield _roots("Invariant zeros", found, "invariant_zeros", width)


def _at_infinity(found: Found, width: int) -> Iterator[Row]:
    if "zeros" in found:
        at_zeros, at_poles = (integers(found[f"infinite_{name}_orders"]) for name in ("zero", "pole"))
        yield "Orders at infinity", ["zeros " + at_zeros + "; poles " + at_poles]


def _diagonal(entries: Iterable[Any], width: int) -> Phrase:
    return diagonal(
        [x if isinstance(x, RationalFunction) else RationalFunction(x) for x in entries], 2 * width
    )


def _forms(found: Found, width: int) -> Iterator[Row]:
    if "normal_rank" in found:
        right, left = (integers(found[f"{side}_minimal_indices"]) for side in ("right", "left"))
        yield "Normal rank", [words(str(found["normal_rank"]))]
        yield "Minimal indices", ["right " + right + "; left " + left]
    for name, label in (("smith_mcmillan_form", "Smith–McMillan form"), ("smith_form", "Smith form")):
        if not _is_large(found) and found.get(name):
            yield label, [_diagonal(found[name], width)]
    if "kronecker_structure" in found:
        yield "Kronecker blocks" if "rows" in found else "System pencil blocks", [_blocks(found)]
    elif "least_sensors" in found and found["order"] and not _is_large(found):
        yield "Invariant factors", [_diagonal(found["system_poles"].finite, width)]
    if "least_sensors" in found:
        modes = root_set(found, "system_poles")
        if (
            least := modes.spectrum().quick_cyclic_index()
            if isinstance(modes, Enclosed)
            else len(modes.finite)
        ) is not None:
            yield "Actuators and sensors", [words(f"this A needs at least {least} of each")]


def _blocks(found: Found) -> Phrase:
    pencil, finite = pencil_blocks(found)
    shown = words(f"finite part of order {finite}")
    for name, sizes in (
        ("infinite", pencil.infinite_sizes),
        ("right", pencil.right_indices),
        ("left", pencil.left_indices),
    ):
        if sizes:
            shown += f"; {name} " + integers(sizes)
    return shown


# The whole table in its order, by the name of the step that a user waits for.
SECTIONS: dict[str, Callable[[Found, int], Iterator[Row]]] = {
    "controllability": _reach(
        "controllable", "controllability_indices", "uncontrollable_modes", "the inputs reach"
    ),
    "observability": _reach("observable", "observability_indices", "unobservable_modes", "the outputs show"),
    "reachability": _reach("reachable", "reachability_indices", "", "the inputs reach"),
    "minimality": _minimality,
    "stability": _stability,
    "hidden unstable modes": _hidden_instability,
    "stabilizability": _all_inside("stabilizable", "input_decoupling_zeros", "uncontrollable mode"),
    "detectability": _all_inside("detectable", "output_decoupling_zeros", "unobservable mode"),
    "poles": _poles,
    "zeros": _zeros,
    "minimum phase": _all_inside("minimum_phase", "zeros", "zero"),
    "orders at infinity": _at_infinity,
    "normal forms": _forms,
}


def field_row(found: Found, name: str, width: int) -> Row:
    """One field under its own name."""
    if name in ROOT_SETS or name == "invariant_zeros_approx":
        return _roots(name, found, name.removesuffix("_approx"), width, with_infinite=name in ROOT_SETS)
    if name == "kronecker_structure":
        return name, [_blocks(found)]
    value = found[name]
    if name.startswith("smith_"):
        return name, [_diagonal(value, width)]
    if isinstance(value, tuple):
        return name, [integers(value, width)]
    if isinstance(value, Mapping):
        return name, [words(", ".join(f"{key} {count}" for key, count in value.items()))]
    return name, [words(_answer(value) if isinstance(value, bool) else str(value))]

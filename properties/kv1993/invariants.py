"""The invariants that the paper names, and how a claim compares them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from equivcheck.claims import Check, all_of, equal
from equivcheck.systems import SystemMatrix

from .cases import Classes
from .definitions import generalized_order, rosenbrock_degree, zeros_by_minors

Invariants = Mapping[str, Callable[[SystemMatrix], Any]]

ORDER: Invariants = {"f": generalized_order}
SYSTEM_DEGREE: Invariants = {"d_s": lambda system: system.matrix().mcmillan_degree()}
ROSENBROCK_DEGREE: Invariants = {"d_r": rosenbrock_degree}
TRANSFER: Invariants = {"G": SystemMatrix.transfer_matrix}
TRANSMISSION: Invariants = {
    "transmission poles": SystemMatrix.transmission_poles,
    "transmission zeros": SystemMatrix.transmission_zeros,
}
SYSTEM_POLES: Invariants = {"system poles": SystemMatrix.system_poles}
ZEROS_OF_P: Invariants = {"system zeros": SystemMatrix.system_zeros}
SYSTEM_ZEROS: Invariants = {**ZEROS_OF_P, "zeros by minors": zeros_by_minors}
INPUT_DECOUPLING: Invariants = {"input decoupling zeros": SystemMatrix.input_decoupling_zeros}
OUTPUT_DECOUPLING: Invariants = {"output decoupling zeros": SystemMatrix.output_decoupling_zeros}
DECOUPLING: Invariants = {**INPUT_DECOUPLING, **OUTPUT_DECOUPLING}
INPUT_INDICES: Invariants = {"input indices": SystemMatrix.input_dynamical_indices}
OUTPUT_INDICES: Invariants = {"output indices": SystemMatrix.output_dynamical_indices}


TWO_READINGS_OF_ZEROS = (
    "The paper does not define system zeros. Both usual meanings are checked: the zeros of P, and those from "
    "its largest minors that contain T."
)
AT_INFINITY = (
    "The paper does not define system poles and decoupling zeros. They are the zeros of Tn, of [Tn Un] and "
    "of [Tn; −Vn]."
)


def part(which: str, invariants: Invariants) -> Invariants:
    """Only the finite, or only the infinite, zeros."""

    def restricted(of: Callable[[SystemMatrix], Any]) -> Callable[[SystemMatrix], Any]:
        return lambda system: getattr(of(system), which)

    return {f"{which} {name}": restricted(of) for name, of in invariants.items()}


def agree(invariants: Invariants, first: SystemMatrix, second: SystemMatrix, names: Sequence[str]) -> Check:
    return all_of(
        *(
            equal(of(first), of(second), names=(f"{name} of {names[0]}", f"{name} of {names[1]}"))
            for name, of in invariants.items()
        )
    )


def has(invariants: Invariants, *parts: str, of: str = "P1") -> Classes:
    """A coverage class for each kind of zero and each of ``parts``: by default, finite and infinite."""

    def test(zeros_of: Callable[[SystemMatrix], Any]) -> Callable[[Any], Any]:
        return lambda case: zeros_of(getattr(case, of))

    kinds = (part(which, invariants) for which in parts or ("finite", "infinite"))
    return {name: test(zeros_of) for kind in kinds for name, zeros_of in kind.items()}


def properness(of: str) -> Classes:
    """The Rosenbrock degree exceeds the order just when G is not proper."""
    return {
        "G proper": lambda case: getattr(case, of).transfer_matrix().is_proper(),
        "G not proper": lambda case: not getattr(case, of).transfer_matrix().is_proper(),
    }

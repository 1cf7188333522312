"""Section 2, from Theorem 2.1 on: the invariants (ν, α, c) and the canonical forms C_c."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff
from equivcheck.systems import multicompanion_form, state_invariants

from .cases import (
    NU,
    TRIPLE_CLASSES,
    TwoTriples,
    images,
    index_classes,
    minimal_triples,
    triples,
    two_triples,
    unbounded_images,
)
from .definitions import Image, M_of, Triple, are_similar, basis, delta_c, f_c, multicompanion

SIGMA_C = (
    "Σ_c, which Part I defines, is read as the reachable triples with rank G = r and any H, under similarity."
)
FIRST_CLASSES = index_classes(lambda case: case.first.system.indices_by_input())


@claim(
    "guidorzi1989.thm-2.1-invariance",
    where="Theorem 2.1",
    given=two_triples("none"),
    central="Similarity keeps the Kronecker indices",
    reading=SIGMA_C,
    uses=["guidorzi1989.eq-2.2.4", "guidorzi1989.eq-2.2.9"],
    covers=FIRST_CLASSES
    | {
        "one input": lambda case: case.first.G.ncols == 1,
        "three or more inputs": lambda case: case.first.G.ncols > 2,
        "unobservable": lambda case: not case.first.system.is_observable(),
    },
    foils=[
        Foil("state feedback is allowed too", given=two_triples("feedback")),
        Foil("the inputs may be mixed too", given=two_triples("inputs")),
    ],
)
def invariance(case: TwoTriples) -> Check:
    """Similar triples have the same Kronecker indices ν, in the same order, and the same α and c."""
    first, second = f_c(case.first), f_c(case.second)
    library = state_invariants(case.second.system)  # by another method, so that f_c cannot be trivial
    return all_of(
        equal(first.nu, second.nu, names=("ν", "ν′")),
        equal(first.alpha, second.alpha, names=("α", "α′")),
        equal(first.c, second.c, names=("c", "c′")),
        equal(first, (library.indices, library.alpha, library.c), names=("f_c", "state_invariants")),
    )


@st.composite
def triples_with_one_image(draw: st.Draw, same_c: bool = True) -> TwoTriples:
    """A triple, and a second that knows the first only through (ν, α, c)."""
    first = draw(triples())
    image = f_c(first)
    if not same_c:
        image = image._replace(c=draw(st.matrices(*image.c.shape)))
    return TwoTriples(first, multicompanion(image).transformed(draw(st.invertible_matrices(first.F.nrows))))


def _linked_by(case: TwoTriples, formula: Callable[[Matrix, Matrix], Matrix]) -> Check:
    T = formula(basis(case.first), basis(case.second))
    return equal(case.first.transformed(T), case.second, names=("(TFT⁻¹, TG, HT⁻¹)", "(F′, G′, H′)"), T=T)


@claim(
    "guidorzi1989.thm-2.1-completeness",
    where="Theorem 2.1, (2.2.11)",
    given=triples_with_one_image(),
    reading=SIGMA_C,
    uses=["guidorzi1989.eq-2.2.4", "guidorzi1989.eq-2.2.9"],
    covers=FIRST_CLASSES,
    foils=[
        Foil("only ν and α agree", given=triples_with_one_image(same_c=False)),
        Foil("T = R⁻¹R′", check=partial(_linked_by, formula=lambda R1, R2: R1.inverse() @ R2)),
    ],
)
def completeness(case: TwoTriples) -> Check:
    """Triples with the same (ν, α, c) are similar, through T = R′R⁻¹."""
    return _linked_by(case, lambda R1, R2: R2 @ R1.inverse())


class ImageInBasis(NamedTuple):
    image: Image
    R: Matrix


@st.composite
def images_in_bases(draw: st.Draw, source: Any) -> ImageInBasis:
    image = draw(source)
    return ImageInBasis(image, draw(st.invertible_matrices(sum(image.nu))))


@claim(
    "guidorzi1989.thm-2.1-independence",
    where="Theorem 2.1, (2.2.15) to (2.2.18)",
    given=images_in_bases(images(NU)),
    reading=f"{SIGMA_C} If Part I also asks for rank H = m, c is restricted in the same way.",
    uses=["guidorzi1989.eq-2.2.4", "guidorzi1989.eq-2.2.5"],
    covers=index_classes(lambda case: case.image.nu),
    foils=[Foil("α_ijk is free beyond k = ν_ij", given=images_in_bases(unbounded_images()))],
)
def independence(case: ImageInBasis) -> Check:
    """Every (ν, α, c) with ν ≥ 1 is the image of the triple that (2.2.16) to (2.2.18) define on any
    basis R."""
    triple = multicompanion(case.image).transformed(case.R)
    return equal(f_c(triple), case.image, names=("f_c(F, G, H)", "(ν, α, c)"), **triple._asdict())


def _separates(case: TwoTriples, g: Callable[[Image], object]) -> Check:
    same = g(f_c(case.first)) == g(f_c(case.second))
    return iff(same, are_similar(*case), names=("equal images", "similar"))


@claim(
    "guidorzi1989.cor-2.1",
    where="Corollary 2.1",
    given=two_triples(st.choices(["none", "outputs", "feedback"])),
    reading="The corollary is about every bijection g. The one checked is the one that Section 4 uses.",
    uses=[f"guidorzi1989.thm-2.1-{part}" for part in ("invariance", "completeness", "independence")],
    covers={"similar": lambda case: are_similar(*case), "not similar": lambda case: not are_similar(*case)},
    foils=[Foil("g forgets c", check=partial(_separates, g=lambda image: image[:2]))],
)
def composed_with_a_bijection(case: TwoTriples) -> Check:
    """g ∘ f_c is again a complete set of independent invariants, for the bijection g that takes c to c M."""
    target = f_c(case.second)  # serves as an arbitrary value for g ∘ f_c to attain
    source = multicompanion(target._replace(c=target.c @ M_of(target).inverse()))
    return all_of(
        _separates(case, delta_c), equal(delta_c(f_c(source)), target, names=("attained", "wanted"))
    )


def _transposed_form(triple: Triple) -> Check:
    form = multicompanion(f_c(triple))
    return holds(are_similar(triple, form._replace(F=form.F.T)))


@claim(
    "guidorzi1989.eq-2.2.20-22",
    where="(2.2.20) to (2.2.22)",
    given=triples(),
    uses=["guidorzi1989.thm-2.1-completeness", "guidorzi1989.thm-2.1-independence"],
    covers=TRIPLE_CLASSES,
    foils=[Foil("F̃ is transposed", check=_transposed_form)],
)
def canonical_form_is_similar(triple: Triple) -> Check:
    """The multicompanion triple filled with f_c(F, G, H) is similar to (F, G, H)."""
    form = multicompanion(f_c(triple))
    return all_of(
        holds(are_similar(triple, form), "the form is similar to the triple", form=form),
        equal(form.system, multicompanion_form(triple.system)[0], names=("form", "multicompanion_form")),
    )


def _reaches_the_form(triple: Triple, T: Matrix) -> Check:
    moved, form = triple.transformed(T), multicompanion(f_c(triple))
    names = [("TFT⁻¹", "F̃"), ("TG", "G̃"), ("HT⁻¹", "H̃")]
    return all_of(*(equal(a, b, names=name, T=T) for a, b, name in zip(moved, form, names)))


@claim(
    "guidorzi1989.eq-2.2.22-transform",
    where="After (2.2.22)",
    given=triples(),
    uses=["guidorzi1989.eq-2.2.20-22", "guidorzi1989.eq-2.2.9"],
    finding=Finding("slip", "The direction is reversed: T is the inverse of the matrix of regular vectors."),
)
def transformation(triple: Triple) -> Check:
    """F̃ = T F T⁻¹, G̃ = T G and H̃ = H T⁻¹, where T is the matrix R of regular vectors."""
    return _reaches_the_form(triple, basis(triple))


@claim(
    "guidorzi1989.eq-2.2.22-transform.corrected",
    where="After (2.2.22)",
    given=triples(),
    uses=["guidorzi1989.eq-2.2.20-22", "guidorzi1989.eq-2.2.9.corrected"],
    covers=TRIPLE_CLASSES,
    foils=[Foil("T = R", check=transformation)],
)
def transformation_corrected(triple: Triple) -> Check:
    """F̃ = R⁻¹F R, G̃ = R⁻¹G and H̃ = H R, where R is the matrix of regular vectors."""
    return _reaches_the_form(triple, basis(triple).inverse())


@claim(
    "guidorzi1989.rem-2.3",
    where="Remark 2.3",
    given=minimal_triples(),
    uses=["guidorzi1989.eq-2.2.20-22"],
    covers=TRIPLE_CLASSES,
    foils=[Foil("the triple is only reachable", given=triples())],
)
def minimal_forms(triple: Triple) -> Check:
    """The canonical form of a minimal triple is minimal."""
    form = multicompanion(f_c(triple))
    return holds(form.system.is_minimal(), "the form is minimal", form=form)

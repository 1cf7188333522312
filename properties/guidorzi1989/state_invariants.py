"""Section 2, from Theorem 2.1 on: the invariants (ν, α, c) and the canonical forms C_c."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from equivcheck import claim, compare
from equivcheck import strategies as st
from equivcheck.algebra import Matrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff
from equivcheck.systems import multicompanion_form, state_invariants

from .cases import (
    NU,
    NU_WITH_ZEROS,
    TRIPLE_CLASSES,
    TwoTriples,
    any_triples,
    images,
    index_classes,
    minimal_triples,
    rival_triples,
    triples,
    two_triples,
    unbounded_images,
    unreachable_triples,
)
from .definitions import (
    Image,
    M_of,
    Triple,
    are_similar,
    basis,
    delta_c,
    f_c,
    indices,
    multicompanion,
    places,
    regular_vectors,
    vectors,
)
from .regular_vectors import ANY_CLASSES

SIGMA_C = (
    "Σ_c, which Part I defines, is read as the reachable triples with rank G = r and any H, under similarity."
)
FIRST_CLASSES = index_classes(lambda case: case.first.system.indices_by_input())
MIXING_KEEPS_THE_ORDER = Foil(
    "mixing the inputs keeps ν in its order",
    given=two_triples("inputs"),
    check=lambda case: indices(case.first) == indices(case.second),
)


@claim(
    "guidorzi1989.thm-2.1-invariance",
    where="Theorem 2.1",
    given=two_triples("none", bases=st.group_elements),
    central="Similarity keeps the Kronecker indices",
    reading=SIGMA_C,
    prove=(2, 3),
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
        MIXING_KEEPS_THE_ORDER,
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


@claim(
    "guidorzi1989.thm-2.1-invariance-any-triple",
    where="Theorem 2.1, without its hypotheses",
    reading="This is our remark, not the paper's.",
    given=two_triples("none", any_triples(), st.group_elements),
    prove=(None, 2),
    covers={name: lambda case, test=test: test(case.first) for name, test in ANY_CLASSES.items()},
    foils=[
        Foil("the inputs may be mixed too", given=two_triples("inputs", any_triples())),
        MIXING_KEEPS_THE_ORDER,
    ],
)
def invariance_without_hypotheses(case: TwoTriples) -> Check:
    """The invariance of (ν, α, c) needs neither reachability nor rank G = r."""
    return equal(f_c(case.first), f_c(case.second), names=("f_c(F, G, H)", "f_c(F′, G′, H′)"))


@st.composite
def triples_with_one_image(draw: st.Draw, other: str = "") -> TwoTriples:
    """A triple, and a second that knows the first only through (ν, α, c), or has an ``other`` α or c."""
    first = draw(triples())
    image = f_c(first)
    if other:
        image = image._replace(**{other: getattr(draw(images(image.nu, image.c.nrows)), other)})
    return TwoTriples(first, multicompanion(image).transformed(draw(st.invertible_matrices(first.F.nrows))))


def _with_trimmed_form(triple: Triple) -> TwoTriples:
    """The second is the canonical form of the first, but without the α_ijk that have k > ν_j."""
    nu, alpha, c = f_c(triple)
    kept = [[x * int(k < nu[j]) for j, x in enumerate(row)] for (_, k), row in zip(places(nu), alpha)]
    return TwoTriples(triple, multicompanion(Image(nu, Matrix(kept), c)))


def _linked_by(case: TwoTriples, formula: Callable[[Matrix, Matrix], Matrix]) -> Check:
    T = formula(basis(case.first), basis(case.second))
    return equal(case.first.transformed(T), case.second, names=("(TFT⁻¹, TG, HT⁻¹)", "(F′, G′, H′)"), T=T)


def _decides_similarity(case: TwoTriples) -> Check:
    if f_c(case.first) != f_c(case.second):
        return holds(True)
    return holds(compare(case.first.system, case.second.system, under="similarity").equivalent, "similar")


@claim(
    "guidorzi1989.thm-2.1-completeness",
    where="Theorem 2.1, (2.2.11)",
    given=triples_with_one_image(),
    reading=SIGMA_C,
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.4", "guidorzi1989.eq-2.2.9"],
    covers=FIRST_CLASSES,
    foils=[
        Foil("only ν and α agree", given=triples_with_one_image(other="c")),
        Foil("only ν and c agree", given=triples_with_one_image(other="alpha")),
        Foil("the α agree only for k ≤ min(ν_i, ν_j)", given=triples().map(_with_trimmed_form)),
        Foil(
            "the triples need not be reachable",
            given=two_triples("hidden", unreachable_triples()),
            check=_decides_similarity,
        ),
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
    prove=(None, 3),
    uses=["guidorzi1989.eq-2.2.4", "guidorzi1989.eq-2.2.5"],
    covers=index_classes(lambda case: case.image.nu),
    foils=[
        Foil("α_ijk is free beyond k = ν_ij", given=images_in_bases(unbounded_images())),
        Foil("an index may be zero", given=images_in_bases(images(NU_WITH_ZEROS))),
    ],
)
def independence(case: ImageInBasis) -> Check:
    """Every (ν, α, c) with ν ≥ 1 is the image of the triple that (2.2.16) to (2.2.18) define on any
    basis R."""
    triple = multicompanion(case.image).transformed(case.R)
    return equal(triple.G.rank(), triple.G.ncols, names=("rank G", "r"), G=triple.G) and equal(
        f_c(triple), case.image, names=("f_c(F, G, H)", "(ν, α, c)"), **triple._asdict()
    )


BOTH_ANSWERS = {
    "similar": lambda case: are_similar(*case),
    "not similar": lambda case: not are_similar(*case),
}


def _separates(case: TwoTriples, g: Callable[[Image], object]) -> Check:
    same = g(f_c(case.first)) == g(f_c(case.second))
    return iff(same, are_similar(*case), names=("equal images", "similar"))


@claim(
    "guidorzi1989.thm-2.1-completeness-any-rank",
    where="Theorem 2.1, without its hypotheses",
    reading="This is our remark, not the paper's.",
    given=rival_triples(NU_WITH_ZEROS),
    covers=BOTH_ANSWERS | {"rank G < r": lambda case: case.first.G.rank() < case.first.G.ncols},
    foils=[Foil("only ν and c agree", check=partial(_separates, g=lambda image: (image.nu, image.c)))],
)
def completeness_without_full_rank(case: TwoTriples) -> Check:
    """Reachable triples have the same (ν, α, c) exactly when they are similar, whatever the rank of G."""
    return _separates(case, lambda image: image)


@claim(
    "guidorzi1989.cor-2.1",
    where="Corollary 2.1",
    given=rival_triples(),
    reading="The corollary is about every bijection g. The one checked is the one that Section 4 uses.",
    uses=[f"guidorzi1989.thm-2.1-{part}" for part in ("invariance", "completeness", "independence")],
    covers=BOTH_ANSWERS,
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
    prove=(None, 2),
    uses=["guidorzi1989.thm-2.1-completeness", "guidorzi1989.thm-2.1-independence"],
    covers=TRIPLE_CLASSES,
    foils=[
        Foil("F̃ is transposed", check=_transposed_form),
        Foil(
            "α_ijk = 0 for k > min(ν_i, ν_j)", check=lambda triple: are_similar(*_with_trimmed_form(triple))
        ),
        Foil("the triple need not be reachable", given=unreachable_triples()),
    ],
)
def canonical_form_is_similar(triple: Triple) -> Check:
    """The multicompanion triple filled with f_c(F, G, H) is similar to (F, G, H)."""
    form = multicompanion(f_c(triple))
    is_similar = form.F.shape == triple.F.shape and are_similar(triple, form)
    return holds(is_similar, "the form is similar to the triple", form=form) and equal(
        form.system, multicompanion_form(triple.system)[0], names=("form", "multicompanion_form")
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


def _as_scanned(triple: Triple) -> Check:
    return _reaches_the_form(triple, vectors(triple, [(i, k) for k, i in regular_vectors(triple)]).inverse())


@claim(
    "guidorzi1989.eq-2.2.22-transform.corrected",
    where="After (2.2.22)",
    given=triples(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.20-22", "guidorzi1989.eq-2.2.9.corrected"],
    covers=TRIPLE_CLASSES,
    foils=[
        Foil("T = R", check=transformation),
        Foil("R lists the vectors as the scan finds them", check=_as_scanned),
    ],
)
def transformation_corrected(triple: Triple) -> Check:
    """F̃ = R⁻¹F R, G̃ = R⁻¹G and H̃ = H R, where R is the matrix of regular vectors."""
    return _reaches_the_form(triple, basis(triple).inverse())


@claim(
    "guidorzi1989.rem-2.3",
    where="Remark 2.3",
    given=minimal_triples(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.20-22"],
    covers=TRIPLE_CLASSES,
    foils=[Foil("the triple is only reachable", given=triples())],
)
def minimal_forms(triple: Triple) -> Check:
    """The canonical form of a minimal triple is minimal."""
    form = multicompanion(f_c(triple))
    return holds(form.system.is_minimal(), "the form is minimal", form=form)

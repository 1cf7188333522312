"""The scan of the Krylov vectors b₁, …, bₘ, A b₁, …, A bₘ, … modulo a prime."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from operator import itemgetter

from flint import nmod_mat

from .modular import pivots_of
from .residues import Part, stacked

Label = tuple[int, int]  # (k, i) stands for Aᵏ bᵢ; labels sort in the order of the scan


class Scan:
    """From Aᵀ and Bᵀ: the labels of the vectors that are independent of those before them.

    A round takes enough vectors to fill the space and one more from each chain, so it ends at least one.
    """

    def __init__(self, step: nmod_mat, start: nmod_mat) -> None:
        self.kept: list[Label] = []
        self.lengths = [0] * start.nrows()
        self._part: Part = start, []
        self._ends: dict[int, tuple[nmod_mat, int, int]] = {}  # an echelon form, its rank and a column
        chains, power, V = list(range(start.nrows())), 0, start
        while chains:
            labels, parts = list(self.kept), []
            for _ in range(ceil((step.nrows() - len(self.kept)) / len(chains)) + 1):
                V = V * step if power else V
                labels += [(power, i) for i in chains]
                parts.append((V, chains))
                power += 1
            stack = stacked(parts)
            if self.kept:
                stack = stacked([self._part, (stack, range(stack.nrows()))])
            R, rank = stack.transpose().rref()
            self._part = stack, pivots_of(R, rank)
            self.kept = [labels[j] for j in self._part[1]]
            for k, i in self.kept:
                self.lengths[i] = k + 1
            for i in chains:
                if self.lengths[i] < power:
                    self._ends[i] = R, rank, labels.index((self.lengths[i], i))
            chains = [i for i in chains if i not in self._ends]

    def vectors(self) -> nmod_mat:
        """The kept vectors, as rows."""
        return stacked([self._part])

    def relation(self, chain: int) -> list[int]:
        """The coefficients that give the chain's first dependent vector from the first kept ones."""
        R, rank, column = self._ends[chain]
        return [int(R[i, column]) for i in range(rank)]


def labelled(step: nmod_mat, start: nmod_mat, labels: Sequence[Label]) -> nmod_mat:
    """As rows, the vectors of the pair with these transposes that have the labels kept by some scan."""
    parts: list[Part] = []
    for k, level in groupby(labels, itemgetter(0)):
        start = start * step if k else start
        parts.append((start, [i for _, i in level]))
    return stacked(parts or [(start, [])])

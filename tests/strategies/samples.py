import random

from hypothesis.errors import UnsatisfiedAssumption

from equivcheck.claims.search.tape import Recorder
from equivcheck.claims.search.trial import Trial
from equivcheck.strategies.dice import Dice


def sample(strategy, count, seed=0):
    """Cases as a search draws them, without the cost of Hypothesis."""
    read = random.Random(seed).randbytes
    for _ in range(count):
        try:
            yield Trial(Recorder(Dice(read)))(strategy)
        except UnsatisfiedAssumption:
            continue

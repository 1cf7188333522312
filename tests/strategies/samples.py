import random

from hypothesis.errors import UnsatisfiedAssumption

from equivcheck.claims.search.sampling import Trial
from equivcheck.claims.search.tape import Recorder
from equivcheck.strategies.dice import Dice


def sample(strategy, count, seed=0):
    """Cases as a search draws them, without the cost of Hypothesis."""
    read = random.Random(seed).randbytes
    for _ in range(count):
        try:
            yield Trial(Recorder(Dice(read)))(strategy)
        except UnsatisfiedAssumption:
            continue

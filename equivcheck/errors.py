"""The errors that bad input raises. The command line prints them as one line and exits with status 2."""


class EquivcheckError(ValueError):
    """Input that equivcheck cannot use; the message names the cause."""


class ShapeError(EquivcheckError):
    """Matrices whose sizes do not fit together."""


class EntryError(EquivcheckError):
    """A value that is not an exact number, polynomial or rational function of the kind needed."""


class SingularError(EquivcheckError):
    """A matrix that must be invertible is not, or a linear system has no solution."""


class UndecidedError(EquivcheckError):
    """A question about parameters or irrational constants that the given facts do not settle."""

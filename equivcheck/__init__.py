"""Exact verification for linear systems theory."""

from typing import TYPE_CHECKING

from ._lazy import exports

if TYPE_CHECKING:  # at run time each name loads on first use
    from . import strategies as strategies
    from .algebra import Matrix as Matrix
    from .algebra import PolyMatrix as PolyMatrix
    from .algebra import RationalFunction as RationalFunction
    from .algebra import RationalMatrix as RationalMatrix
    from .algebra import polynomial as polynomial
    from .algebra import rational as rational
    from .algebra import s as s
    from .analysis import analyze as analyze
    from .analysis import convert as convert
    from .analysis import generate as generate
    from .claims import claim as claim
    from .equivalence import compare as compare
    from .errors import EquivcheckError as EquivcheckError
    from .formats import as_model as as_model
    from .formats import load as load
    from .formats import save as save
    from .systems import Descriptor as Descriptor
    from .systems import LeftMFD as LeftMFD
    from .systems import RightMFD as RightMFD
    from .systems import StateSpace as StateSpace
    from .systems import SystemMatrix as SystemMatrix
    from .systems import TransferMatrix as TransferMatrix

__version__ = "0.1.0"

_HOMES = {
    "algebra": "Matrix PolyMatrix RationalMatrix RationalFunction polynomial rational s",
    "systems": "StateSpace Descriptor RightMFD LeftMFD SystemMatrix TransferMatrix",
    "equivalence": "compare",
    "formats": "load save as_model",
    "strategies": "strategies",
    "analysis": "analyze convert generate",
    "claims": "claim",
    "errors": "EquivcheckError",
}
__all__ = [name for names in _HOMES.values() for name in names.split()]
__getattr__ = exports(__name__, _HOMES)

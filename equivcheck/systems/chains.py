"""The former home of ``controller_realization``."""

from .realizations import controller_realization as controller_realization

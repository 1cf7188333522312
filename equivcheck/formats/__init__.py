"""Model files and other libraries' objects, to and from models."""

from .exports import to_control, to_numpy, to_sympy
from .json_models import model_from_json, model_to_json
from .model_files import load, save
from .objects import as_model

__all__ = [
    "as_model",
    "load",
    "model_from_json",
    "model_to_json",
    "save",
    "to_control",
    "to_numpy",
    "to_sympy",
]

"""Continuous and discrete time. The algebra has one variable, s; a discrete model shows it as z."""

import re
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

from ..algebra import Rational, rational
from ..errors import EquivcheckError

SampleTime: TypeAlias = Rational | Literal["unspecified"] | None

_VARIABLE = re.compile(r"(?<!_\{)\bs\b")


def checked_sample_time(value: Any) -> SampleTime:
    """None, "unspecified", or ``value`` as an exact positive number."""
    if value is None:
        return None
    if isinstance(value, str) and value == "unspecified":
        return "unspecified"
    try:
        period = None if isinstance(value, bool) else rational(value)
    except EquivcheckError:
        period = None
    if not isinstance(period, Rational) or period <= 0:
        raise EquivcheckError(
            f"a sample time is a positive number or 'unspecified' (None in continuous time), not {value!r}"
        )
    return period


def sample_time_of(value: object) -> SampleTime:
    """The sample time of a model; None for a bare matrix."""
    return getattr(value, "sample_time", None)


def time_base_text(sample_time: SampleTime) -> str:
    """Such as "continuous time" or "discrete time with sample time 1/10"."""
    if sample_time is None:
        return "continuous time"
    if isinstance(sample_time, str):
        return "discrete time with an unspecified sample time"
    return f"discrete time with sample time {sample_time}"


def common_sample_time(times: Iterable[SampleTime]) -> SampleTime:
    """The time base in which blocks can be connected. An unspecified period takes the value of the others."""
    times = list(times)
    periods = [time for time in times if not isinstance(time, str)]
    common = next(iter(periods or times), None)
    for time in times:
        if (time is None) != (common is None) or (not isinstance(time, str) and time != common):
            raise EquivcheckError(
                f"cannot connect a system in {time_base_text(common)} to one in {time_base_text(time)}"
            )
    return common


def in_variable(text: str, sample_time: SampleTime) -> str:
    """The text or LaTeX of exact values, with z for s in discrete time."""
    return text if sample_time is None else _VARIABLE.sub("z", text)

"""What every system has, whether it is given by a transfer matrix or by equations."""

from typing import Any, ClassVar, Self

from .time_base import SampleTime


class System:
    """Base of the models and of ``TransferMatrix``.

    ``sample_time`` is None in continuous time, and else an exact positive number or "unspecified".
    """

    __slots__ = ()
    kind: ClassVar[str]  # in words, for messages: "state-space model"
    sample_time: SampleTime

    def with_sample_time(self, sample_time: Any) -> Self:
        """The same matrices in another time base. Nothing is discretised."""
        raise NotImplementedError

    def is_discrete(self) -> bool:
        """Whether the system has a sample time, specified or not."""
        return self.sample_time is not None

    def _time_argument(self) -> str:
        """The end of a call that makes this system."""
        return f", sample_time={str(self.sample_time)!r}" if self.is_discrete() else ""

    def _time_line(self) -> str:
        return f"\nsample_time = {self.sample_time}" if self.is_discrete() else ""

    def _time_latex(self) -> str:
        return rf",\quad \text{{sample time {self.sample_time}}}" if self.is_discrete() else ""

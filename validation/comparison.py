from typing import NamedTuple


class Row(NamedTuple):
    """A printed value and ours. The tolerance is relative unless `absolute`."""

    label: str
    printed: float
    computed: float
    tolerance: float
    absolute: bool = False
    #: For a misprint: the value that the paper's own data give, which ours must meet instead.
    corrected: float | None = None

    @property
    def agrees(self) -> bool:
        expected = self.printed if self.corrected is None else self.corrected
        return abs(self.computed - expected) <= self.tolerance * (1.0 if self.absolute else abs(expected))


class Table(NamedTuple):
    title: str
    note: str
    rows: list[Row]
    reference: str = "Printed"

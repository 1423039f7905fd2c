"""What a column's figures are expected to be near. A figure that is not raises a warning."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Expect:
    """One comparison of a column, or of its ratio to the product of the columns in `per`.

    A figure is compared with the nearby periods or, in a table without periods, with the other
    rows of its segment. It is unusual when it is more than `within` times theirs, either way, and
    far outside their own scatter.
    """

    per: str | tuple[str, ...] = ()  # `table.column` is summed on the keys that the tables share
    within: float | None = 3  # None compares it with no other row
    above: float | None = None  # another multiple for high figures, such as a storm's
    between: tuple[float, float] | None = None  # the likely range of the figure or the ratio
    among: tuple[str, ...] | None = None  # compares it with the rows that share these keys
    volume: str | None = None  # thin rows may scatter more; by default the first of `per`

    @property
    def bases(self) -> tuple[str, ...]:
        return (self.per,) if isinstance(self.per, str) else self.per


# A calm year may have almost no losses, and one storm can be most of a decade's.
WIND = Expect(within=200, above=40)

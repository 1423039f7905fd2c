import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking_assets.rating.solver import nearest_rate


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(st.floats(0.2, 5), min_size=1, max_size=5),
    st.integers(0, 50),
    st.integers(0, 300),
    st.floats(0.5, 3),
)
def test_no_other_rate_comes_nearer(factors, fee, minimum, change):
    def premium(rate):
        return sum(max(round(rate * factor + fee), minimum) for factor in factors)

    target = premium(100) * change
    rate = nearest_rate(premium, target, 100, 0)
    if rate is None:
        assert premium(1) > target
    else:
        best = min(abs(premium(other) - target) for other in range(1, 5000))
        assert abs(premium(rate) - target) == pytest.approx(best)


def test_a_linear_premium_takes_few_passes():
    tried = []
    rate = nearest_rate(lambda rate: tried.append(rate) or 1000 * rate + 25_000, 250_004, 200, 2)
    assert rate == 225
    assert len(tried) <= 4

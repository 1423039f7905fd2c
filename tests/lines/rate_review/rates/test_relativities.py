"""Planted relativities, and the edges of the fits."""

import sys

import numpy as np
import polars as pl
import pytest

from support.cells import review_disagreements
from support.rating import rate_review
from support.reviews import row

FREQUENCY = {"zone": [1, 1.4, 0.7, 1.9], "tier": [1, 0.8, 1.3], "alarm": [1, 0.85]}
SEVERITY = {"zone": [1, 1.1, 1, 0.9], "tier": [1, 1, 1.2], "alarm": [1, 1]}
PLANTED = {name: np.multiply(FREQUENCY[name], SEVERITY[name]) for name in FREQUENCY}
# The plan already charges for alarms, and for nothing else.
PRESENT = {"zone": [1] + [1.01] * 3, "tier": [1, 1.01, 1.01], "alarm": [1, 0.85]}


@pytest.fixture(scope="module")
def policies():
    """Synthetic, with tier correlated with zone so that a one-way analysis is misled."""
    size, random = 200_000, np.random.default_rng(7)
    levels = {"zone": random.integers(0, 4, size), "alarm": random.integers(0, 2, size)}
    levels["tier"] = np.where(
        random.random(size) < 0.4, levels["zone"] % 3, random.integers(0, 3, size)
    )
    exposure = random.uniform(0.2, 1, size)
    frequency, severity = (
        np.prod([np.take(own[name], at) for name, at in levels.items()], axis=0)
        for own in (FREQUENCY, SEVERITY)
    )
    claims = random.poisson(0.15 * exposure * frequency).astype(float)
    losses = random.gamma(2 * claims, 2500 * severity)
    figures = {"exposure": exposure, "claims": claims, "losses": losses, "segment": "home"}
    return pl.DataFrame({"policy_id": np.arange(size).astype(str), **levels, **figures})


def folder(root, cells, method, more=""):
    factors = [
        (name, at, of) for name, own in PRESENT.items() for at, of in enumerate(map(float, own))
    ]
    review = rate_review(
        root,
        settings=f'[relativities]\nmethod = "{method}"\n{more}',
        rating_factors=pl.DataFrame(factors, ["variable", "level", "factor"], orient="row"),
    )
    cells.write_parquet(review.path / "rating_cells.parquet")
    return review


@pytest.mark.parametrize("method", ["poisson", "frequency_severity", "tweedie"])
def test_planted_relativities_are_recovered_within_their_errors(tmp_path, policies, method):
    pytest.importorskip("glum")
    review = folder(tmp_path, policies, method, 'fixed = ["alarm"]').open()
    fitted = review.table("multivariate_relativities").filter(pl.col("level") != "0")
    planted = FREQUENCY if method == "poisson" else PLANTED
    truth = [planted[name][int(level)] for name, level in fitted["variable", "level"].rows()]
    scores = (fitted["indicated"] / pl.Series(truth)).log() / fitted["standard_error"]
    assert set(fitted["variable"]) == {"zone", "tier"}
    assert scores.abs().max() < 2.5
    assert 0.01 < fitted["standard_error"].min() < fitted["standard_error"].max() < 0.04


def test_a_glm_on_cells_equals_glum_on_the_rows(tmp_path, policies):
    glum, pd = pytest.importorskip("glum"), pytest.importorskip("pandas")
    rows = policies.head(20_000)
    fitted = folder(tmp_path, rows, "poisson").table("multivariate_relativities")
    fitted = fitted.filter(pl.col("level") != "0")
    design = pd.DataFrame({name: pd.Categorical(rows[name].to_numpy()) for name in sorted(PLANTED)})
    data = {"y": rows["claims"].to_numpy(), "offset": rows["exposure"].log().to_numpy()}
    model = glum.GeneralizedLinearRegressor(family="poisson", drop_first=True, gradient_tol=1e-9)
    model.fit(design, **data)
    errors = model.std_errors(design, **data, robust=False, dispersion=1)
    assert list(fitted["indicated"]) == pytest.approx(np.exp(model.coef_), rel=1e-6)
    assert list(fitted["standard_error"]) == pytest.approx(errors[1:], rel=1e-3)


def test_the_balance_fit_sees_through_correlation_and_lifts(tmp_path, policies, monkeypatch):
    monkeypatch.setitem(sys.modules, "glum", None)
    copy = folder(tmp_path, policies, "balance")
    review = copy.open()
    keys = {"variable": "tier", "level": "2"}
    assert row(review.table("relativities"), **keys)["indicated"] == pytest.approx(1.56, rel=0.04)
    assert row(review.table("pure_premium_relativities"), **keys)["indicated"] < 1.35
    lift = review.table("relativity_lift")
    assert lift["exposure"].sum() == pytest.approx(policies["exposure"].sum() / 5, rel=0.03)
    assert list(lift["actual"]) == pytest.approx(list(lift["indicated"]), rel=0.2)
    assert lift["actual"][-1] > 2.5 * lift["actual"][0]
    assert lift["present"][-1] < 1.2 * lift["present"][0]
    assert review_disagreements(review) == []
    copy.setting("relativities.method", "tweedie")
    assert 'pip install ".[glm]"' in copy.refusal("relativities")


def test_a_level_without_experience_keeps_its_factor(tmp_path, policies):
    cells = policies.head(5000).filter(pl.col("zone") != 3)
    cells = cells.with_columns(pl.col("losses", "claims") * (pl.col("zone") != 2))
    review = folder(tmp_path, cells, "balance", 'adopt = ["zone"]').open()
    zones = review.table("relativities").filter(variable="zone")
    assert list(zones["indicated"].is_null()) == [False, False, True, True]
    assert list(zones["selected"]) == [1, round(zones["indicated"][1], 3), 1.01, 1.01]
    one_way = review.table("loss_ratio_relativities").filter(variable="zone")
    assert list(one_way["weighted"][2:4]) == [1.01, 1.01]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tier": pl.col("zone") % 3}, "cannot tell these levels apart"),
        ({"zone": pl.col("zone") + 1}, "zone in rating_factors has no level for '4'"),
        ({"claims": pl.lit(None, pl.Float64)}, "credibility is by claims"),
        ({"premium": pl.when(pl.col("zone") == 1).then(500.0)}, "and filled in the others"),
    ],
)
def test_refusals(tmp_path, policies, change, message):
    cells = policies.head(2000).with_columns(**change)
    assert message in folder(tmp_path, cells, "balance").refusal("relativities")

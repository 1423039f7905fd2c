"""Rating and relativities on a synthetic book, against ratingmodels and against glum on the rows.

    python benchmarks/rating.py [POLICIES] [--only rate|glm] [--ours]

Each side runs in a process of its own, from the same Parquet file to its result. The results must
agree. It needs `pip install ratingmodels glum`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

BASE_RATE, FILED_CHANGE = 600.0, 0.06
LEVELS = {
    "territory": 25,
    "tier": 8,
    "construction": 4,
    "protection": 10,
    "roof": 5,
    "deductible": 5,
    "age_group": 8,
    "prior_claims": 3,
    "alarm": 2,
    "occupancy": 3,
    "form": 4,
    "tenure": 6,
}
FITTED = list(LEVELS)[:6]  # 200,000 cells
SETTINGS = """kind = "rate_review"
effective_date = 2026-10-01
rounding = "none"
[development]
evaluation_date = 2025-12-31
[credibility]
full_claims = 1082
[relativities]
method = "poisson"
"""
INDICATION = {
    "experience": "segment,year,earned_premium,exposure,claims\n"
    "home,2024,1000000,1000,100\nhome,2025,1000000,1000,100\n",
    "triangles": "segment,accident_year,age,losses\n"
    "home,2024,12,500000\nhome,2024,24,600000\nhome,2025,12,510000\n",
    "provisions": "segment,provision,ratio,fixed_share\nhome,general,0.25,0\nhome,profit,0.05,0\n",
    "base_rates": f"segment,base_rate\nhome,{BASE_RATE}\n",
}
Factors = dict[str, dict[str, float]]


def plans() -> tuple[Factors, Factors]:
    """The present factors and the proposed ones. The first level of each variable is its base."""
    random = np.random.default_rng(1)
    present = {
        name: {
            f"L{at:02}": round(random.uniform(0.8, 1.25), 3) if at else 1.0 for at in range(size)
        }
        for name, size in LEVELS.items()
    }
    proposed = {
        name: {level: round(of * random.uniform(0.97, 1.03), 3) for level, of in own.items()}
        for name, own in present.items()
    }
    return present, proposed


def write_review(root: Path, variables: list[str], file: str, size: int) -> Path:
    import polars as pl

    folder = root / file / "dwelling" / "2025-12-31" / "TX"
    folder.mkdir(parents=True)
    present, proposed = plans()
    selected = {
        "filed_change": FILED_CHANGE,
        "loss_trend": 0.03,
        "premium_trend": 0,
        "lae_ratio": 0.1,
    }
    selections = [f"{name},home,,{value},Synthetic" for name, value in selected.items()]
    factors = []
    for name in variables:
        factors += [f"home,{name},{level},{of}" for level, of in present[name].items()]
        selections += [
            f"relativity,home,{name}|{at},{of},Synthetic" for at, of in proposed[name].items()
        ]
    tables = INDICATION | {
        "rating_factors": "\n".join(["segment,variable,level,factor", *factors]),
        "selections": "\n".join(["name,segment,key,value,reason", *selections]),
    }
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    (folder / "review.toml").write_text(SETTINGS)

    random, frequency = np.random.default_rng(2), np.full(size, 0.08)
    rows = pl.select(
        policy_id="P" + pl.int_range(size).cast(pl.String).str.zfill(9), segment=pl.lit("home")
    )
    for name in variables:
        at = random.integers(0, LEVELS[name], size)
        frequency *= np.array(list(proposed[name].values()))[at]
        rows = rows.with_columns(pl.Series(name, list(present[name])).gather(at))
    if file == "rating_cells":
        exposure = random.uniform(0.1, 1, size)
        claims = random.poisson(frequency * exposure).astype(float)
        rows = rows.drop("policy_id").with_columns(
            exposure=exposure, claims=claims, losses=random.gamma(claims, 5000)
        )
    rows.write_parquet(folder / f"{file}.parquet")
    return folder


def their_rating(folder: str, out: str, base_rate: str) -> None:
    """ratingmodels cannot solve for a base rate, so it is given ours."""
    import pandas as pd
    from ratingmodels import FactorTable, RatingPlan, compare_rating_plans

    present, proposed = (
        RatingPlan(rate, {name: FactorTable(name, own) for name, own in factors.items()})
        for rate, factors in zip((BASE_RATE, float(base_rate)), plans(), strict=True)
    )
    policies = pd.read_parquet(Path(folder, "in_force.parquet"))
    comparison = compare_rating_plans(present, proposed, policies, unknown="error")
    comparison.dislocation()
    policies[["policy_id"]].assign(
        present_premium=comparison.current_rate, proposed_premium=comparison.proposed_rate
    ).to_parquet(out)


def their_glm(folder: str, out: str) -> None:
    import pandas as pd
    from glum import GeneralizedLinearRegressor

    columns = [*FITTED, "exposure", "claims"]
    rows = pd.read_parquet(Path(folder, "rating_cells.parquet"), columns=columns)
    design = rows[FITTED].astype("category")
    model = GeneralizedLinearRegressor(family="poisson", drop_first=True, gradient_tol=1e-8)
    data = {"y": rows["claims"].to_numpy(), "offset": np.log(rows["exposure"].to_numpy())}
    model.fit(design, **data)
    errors = model.std_errors(design, **data, robust=False, dispersion=1)[1:]
    Path(out).write_text(json.dumps([list(np.exp(model.coef_)), list(errors)]))


def measured(label: str, *arguments: object) -> tuple[float, str]:
    """Prints a process's time and memory, and returns its seconds and its output."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0), errors.seek(0)
        if process.returncode:
            sys.exit(errors.read())
        cpu, memory = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e6
        print(f"{label:<26}{seconds:7.1f} s{cpu:8.1f} s of CPU{memory:7.2f} GB", flush=True)
        return seconds, output.read()


def prepared(root: Path, file: str, size: int) -> Path:
    """In another process, since a child's peak memory counts from its parent's."""
    subprocess.run([sys.executable, __file__, "--write", str(root), file, str(size)], check=True)
    return root / file / "dwelling" / "2025-12-31" / "TX"


def compare_rating(root: Path, size: int, only_ours: bool) -> None:
    folder, ours, theirs = prepared(root, "in_force", size), root / "a.parquet", root / "b.parquet"
    rate = ("-m", "ratemaking_assets", "rate", folder, "--out")
    seconds, _ = measured("ratemaking rate", *rate, ours)
    measured("ratemaking rate, to CSV", *rate, root / "a.csv")
    if only_ours:
        return
    preview = ["-m", "ratemaking_assets", "preview", str(folder), "proposed_base_rates"]
    rates = subprocess.run(
        [sys.executable, *preview, "--format=json"], capture_output=True, check=True
    )
    base_rate = json.loads(rates.stdout)[0]["proposed_base_rate"]
    other, _ = measured("ratingmodels", __file__, "--their-rating", folder, theirs, base_rate)
    subprocess.run([sys.executable, __file__, "--same", str(ours), str(theirs)], check=True)
    print(f"{other / seconds:.1f} times as fast, and every premium is the same to the cent")


def same_premiums(ours: str, theirs: str) -> None:
    import polars as pl

    one, other = pl.read_parquet(ours), pl.read_parquet(theirs)
    assert one["policy_id"].equals(other["policy_id"])
    for column in ("present_premium", "proposed_premium"):
        assert (one[column] - other[column]).abs().max() <= 0.005 + 1e-9, column


def compare_glm(root: Path, size: int, only_ours: bool) -> None:
    folder, theirs = prepared(root, "rating_cells", size), root / "glum.json"
    preview = ("-m", "ratemaking_assets", "preview", folder, "multivariate_relativities")
    seconds, text = measured("ratemaking preview", *preview, "--format=json")
    if only_ours:
        return
    other, _ = measured("glum on the rows", __file__, "--their-glm", folder, theirs)
    rows = [row for name in FITTED for row in json.loads(text) if row["variable"] == name]
    found = [(row["indicated"], row["standard_error"]) for row in rows if row["level"] != "L00"]
    relativities, errors = json.loads(theirs.read_text())
    np.testing.assert_allclose([of for of, _ in found], relativities, rtol=1e-5)
    np.testing.assert_allclose([of for _, of in found], errors, rtol=1e-3)
    print(f"{other / seconds:.1f} times as fast, with the same relativities and standard errors")


def write(root: str, file: str, size: str) -> None:
    write_review(Path(root), list(LEVELS) if file == "in_force" else FITTED, file, int(size))


def main() -> None:
    parts = {
        "--write": write,
        "--their-rating": their_rating,
        "--their-glm": their_glm,
        "--same": same_premiums,
    }
    if sys.argv[1:] and sys.argv[1] in parts:
        parts[sys.argv[1]](*sys.argv[2:])
        return
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("policies", type=int, nargs="?", default=10_000_000)
    parser.add_argument("--only", choices=["rate", "glm"])
    parser.add_argument("--ours", action="store_true", help="Leave out the other libraries.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as root:
        for name, compare in (("rate", compare_rating), ("glm", compare_glm)):
            if options.only in (None, name):
                compare(Path(root), options.policies, options.ours)


if __name__ == "__main__":
    main()

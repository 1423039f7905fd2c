"""How long `ratemaking run` takes for one review, against Dagster graphs that do nothing."""

import argparse
import json
import os
import shutil
import statistics
import tempfile
from pathlib import Path

from bytecode import compile_package
from preview import seconds

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.assets import asset_specs
from ratemaking_assets.orchestration.checks import check_specs

LEAST = 5
DO_NOTHING = Path(__file__).with_name("do_nothing.py")


def graph_of(line: str) -> dict[str, object]:
    checks = check_specs(get_line(line))
    return {
        spec.key.path[-1]: {
            "reads": [source.asset_key.path[-1] for source in spec.deps],
            "checks": {one.name: one.blocking for one in checks if one.asset_key == spec.key},
        }
        for spec in asset_specs(get_line(line))
    }


def measure(line: str, scratch: Path, rounds: int, with_executor: bool) -> None:
    graph, home = scratch / "graph.json", scratch / "home"
    graph.write_text(json.dumps(graph_of(line)), encoding="utf-8")
    os.environ.pop("RATEMAKING_STORE", None)
    os.environ.update(RATEMAKING_HOME=str(home), GRAPH=str(graph))

    def run() -> float:
        return seconds("-m", "ratemaking_assets", "run", EXAMPLES / line, "--force")

    def nothing(instance: str, shape: str = "one_step") -> float:
        os.environ["DAGSTER_HOME"] = str(scratch / instance)
        return seconds(DO_NOTHING, shape)

    # Each instance is made by a run that is not counted.
    run()
    for instance in ("same", "stock"):
        (scratch / instance).mkdir()
    shutil.copy(home / "dagster" / "dagster.yaml", scratch / "same")
    (scratch / "stock" / "dagster.yaml").write_text("telemetry:\n  enabled: false\n")
    nothing("same"), nothing("stock")
    # Interleaved, so that a busy spell slows all alike.
    timings = [(run(), nothing("same"), nothing("stock")) for _ in range(rounds)]
    ours, same, stock = map(statistics.median, zip(*timings, strict=True))
    print(f"{line}: run {ours:.2f} s")
    for name, baseline in (("the same instance settings", same), ("Dagster's default ones", stock)):
        ratio = f"{ours / baseline:.2f} times that"
        print(f"  doing nothing in one step, on {name}: {baseline:.2f} s; run takes {ratio}")
    if with_executor:
        each = nothing("same", "step_for_each_asset")
        print(
            f"  doing nothing on the default executor, a process for each asset: {each:.1f} s; "
            f"run is {each / ours:.1f} times as fast (at least {LEAST})"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--line", action="append", choices=line_names())
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--no-executor", action="store_true", help="skip the slowest baseline")
    options = parser.parse_args()
    compile_package()
    for line in options.line or line_names():
        with tempfile.TemporaryDirectory() as scratch:
            measure(line, Path(scratch), options.rounds, not options.no_executor)


if __name__ == "__main__":
    main()

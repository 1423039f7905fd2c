"""Another commit of this project, unpacked so that it runs on the libraries installed here."""

import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE, INNER = "ratemaking_assets", ("schemas", "sql")


@dataclass(frozen=True)
class Release:
    """A copy of the package, laid out and compiled as an installed wheel is."""

    folder: Path

    @classmethod
    def of(cls, source: str | Path, folder: Path) -> "Release":
        """`source` is a commit, or the folder of a checkout."""
        if Path(source).is_dir():
            skipped = shutil.ignore_patterns("__pycache__")
            for name in (PACKAGE, *INNER):
                shutil.copytree(Path(source, name), folder / name, ignore=skipped)
        else:
            command = ["git", "archive", str(source), PACKAGE, *INNER]
            archive = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(folder, filter="data")
        for name in INNER:
            (folder / name).rename(folder / PACKAGE / name)
        compileall.compile_dir(folder, quiet=1)
        return cls(folder)

    @property
    def lines(self) -> list[str]:
        return sorted(path.name for path in self.example("").iterdir() if path.is_dir())

    def example(self, line: str) -> Path:
        return self.folder / PACKAGE / "examples" / line

    def start(self, *arguments: object, home: Path | None = None) -> subprocess.Popen[bytes]:
        """Python with those arguments, and this copy first on its path."""
        own = {"PYTHONPATH": str(self.folder), "RATEMAKING_HOME": str(home or self.folder / "home")}
        with (self.folder / "output.txt").open("wb") as output:
            return subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                cwd=self.folder,
                env=os.environ | own,
                stdout=output,
                stderr=output,
            )

    def output(self) -> str:
        return (self.folder / "output.txt").read_text(encoding="utf-8", errors="replace")

    def ratemaking(self, *arguments: object) -> None:
        if self.start("-m", PACKAGE, *arguments).wait():
            sys.exit(self.output())

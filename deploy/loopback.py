"""A cluster's processes on this machine: on free loopback ports, with files in one folder."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
HOST = "127.0.0.1"
DEPLOY = Path(__file__).resolve().parent
PATIENCE_SECONDS = 900
BUCKET = "results"


class TrialError(Exception):
    """A check of the trial failed."""


class Loopback(ExitStack):
    """Starts services, putting their addresses in the environment, and stops them on exit."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self.running: dict[str, subprocess.Popen[bytes]] = {}
        self.password = secrets.token_hex(16)

    def postgres(self) -> None:
        programs, port, folder = _postgres_programs(), _free_port(), self.folder / "postgres"
        folder.mkdir(mode=0o700)
        (folder / "password").write_text(self.password)
        owner: dict[str, Any] = {"cwd": folder}
        if os.geteuid() == 0:  # Postgres refuses to run as root
            owner |= {"user": "postgres", "group": "postgres", "extra_groups": []}
            self.folder.chmod(0o711)
            for path in (folder, folder / "password"):
                shutil.chown(path, "postgres")
        options = ["-U", "dagster", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8"]
        self.run("initdb", programs / "initdb", *options, "--no-locale", "-N", "data", **owner)
        address = ["-h", HOST, "-p", port]
        self.start("postgres", programs / "postgres", "-D", "data", "-k", "", *address, **owner)
        is_ready = [programs / "pg_isready", "-q", "-U", "dagster", "-d", "postgres", *address]
        self.wait("Postgres", lambda: subprocess.call(is_ready) == 0)
        url = f"postgresql+psycopg2://dagster:{self.password}@{HOST}:{port}/postgres"
        os.environ["RATEMAKING_POSTGRES_URL"] = url

    def redis(self) -> None:
        port, settings = _free_port(), self.folder / "redis.conf"
        settings.touch(mode=0o600)
        settings.write_text(f'bind {HOST}\nport {port}\nsave ""\nrequirepass {self.password}\n')
        self.start("redis", "redis-server", settings)
        self.wait("Redis", lambda: _listens(port))
        url = f"redis://:{self.password}@{HOST}:{port}/0"
        os.environ.update(CELERY_BROKER_URL=url, CELERY_RESULT_BACKEND=url)

    def s3(self) -> None:
        from s3fs import S3FileSystem

        port = _free_port()
        os.environ.update(
            AWS_ENDPOINT_URL=f"http://{HOST}:{port}",
            AWS_ACCESS_KEY_ID="testing",
            AWS_SECRET_ACCESS_KEY=self.password,
            AWS_DEFAULT_REGION="us-east-1",
            AWS_EC2_METADATA_DISABLED="true",
            AWS_CONFIG_FILE=os.devnull,
            AWS_SHARED_CREDENTIALS_FILE=os.devnull,
            RATEMAKING_STORE=f"s3://{BUCKET}/store",
        )
        self.start("s3", sys.executable, "-m", "moto.server", "-H", HOST, "-p", port)
        self.wait("the S3 server", lambda: _listens(port))
        S3FileSystem().mkdir(BUCKET)

    def ui(self) -> str:
        """Starts the web server and the daemon, and gives their address."""
        port, home = _free_port(), self.folder / "ui"
        (home / "dagster").mkdir(parents=True)
        shutil.copy(DEPLOY / "dagster.yaml", home / "dagster")
        command = [sys.executable, "-m", "ratemaking_assets", "ui", "--port", port]
        self.start("ui", *command, env={**os.environ, "RATEMAKING_HOME": str(home)})
        self.wait("the UI", lambda: "The Dagster UI is at" in self.log("ui").read_text())
        return f"http://{HOST}:{port}"

    def worker(self, name: str) -> None:
        """With a home of its own, as on another machine."""
        env = {**os.environ, "RATEMAKING_HOME": str(self.folder / name), "PYTHON": sys.executable}
        options = ["--concurrency", "1", "--hostname", f"{name}@loopback"]
        self.start(name, "sh", DEPLOY / "worker", *options, env=env)

    def kill(self, name: str) -> None:
        """All of its processes at once, as when a machine loses power."""
        process = self.running.pop(name)
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def start(self, name: str, *command: str | Path, **options: Any) -> None:
        with self.log(name).open("wb") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            options = {"cwd": self.folder, "start_new_session": True, **streams, **options}
            self.running[name] = subprocess.Popen(command, **options)
        self.callback(self._stop, name)

    def run(self, name: str, *command: str | Path, **options: Any) -> None:
        self.start(name, *command, **options)
        status = self.running[name].wait(PATIENCE_SECONDS)
        del self.running[name]
        if status:
            raise TrialError(f"{name} failed:\n{self._log_tail(name)}")

    def wait(self, what: str, found: Callable[[], T | None], pause: float = 0.2) -> T:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (result := found()):
            for name, process in self.running.items():
                if process.poll() is not None:
                    raise TrialError(f"{name} stopped:\n{self._log_tail(name)}")
            if time.monotonic() > deadline:
                raise TrialError(f"gave up waiting for {what}")
            time.sleep(pause)
        return result

    def log(self, name: str) -> Path:
        return self.folder / f"{name}.log"

    def _log_tail(self, name: str) -> str:
        return self.log(name).read_text(errors="replace")[-3000:]

    def _stop(self, name: str) -> None:
        if process := self.running.pop(name, None):
            process.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _postgres_programs() -> Path:
    """Debian keeps them off the path, in a folder for each version."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = found[-1] if found else shutil.which("initdb")
    if not initdb or not shutil.which("redis-server"):
        raise TrialError("install Postgres and Redis: apt-get install postgresql redis-server")
    return Path(initdb).parent


def _free_port() -> str:
    with socket.create_server((HOST, 0)) as listener:
        return str(listener.getsockname()[1])


def _listens(port: str) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, int(port))) == 0

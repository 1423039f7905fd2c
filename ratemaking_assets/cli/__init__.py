"""The `ratemaking` command. Each module in `commands` is a subcommand."""

import atexit
import codecs
import gc
import io
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from ratemaking_assets import __version__
from ratemaking_assets.cli import commands
from ratemaking_assets.problems import InputError
from ratemaking_assets.records.scratch import remove_scratch_if_terminated

# Imports and schemas make many objects that live on; collecting less often saves rescanning them.
GC_THRESHOLD = 50_000
FIRST_UNSUPPORTED = (3, 15)
PLAIN_SIGNS = {
    "−": "-",
    "–": "-",
    "×": "x",
    "→": "->",
    "√": "sqrt",
    "≤": "<=",
    "≥": ">=",
    "≠": "<>",
    "…": "...",
    "’": "'",
}


class Commands(click.Group):
    """Imports a subcommand only when it is called, and reports bad data without a traceback."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def main(self, *args: Any, **kwargs: Any) -> Any:
        if sys.version_info >= FIRST_UNSUPPORTED:
            sys.exit("ratemaking needs Python 3.11 to 3.14, since Dagster runs on no later one.")
        _survive_any_encoding()
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> object:
        gc.set_threshold(GC_THRESHOLD)
        atexit.register(gc.freeze)  # or Python rescans them all on its way out
        remove_scratch_if_terminated()
        try:
            return super().invoke(ctx)
        except InputError as error:
            for problem in error.problems:
                click.echo(f"Error: {problem}", err=True)
            sys.exit(1)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(str(error)) from error


def _survive_any_encoding() -> None:
    """A console or a redirected file may lack a character, as cp1252 lacks arrows."""
    codecs.register_error("plain_signs", _plain_signs)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plain_signs")


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    """Our own signs get a plain spelling. Any other character keeps its code, so none is lost."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(PLAIN_SIGNS.get(sign) or ascii(sign)[1:-1] for sign in lacking), error.end


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ratemaking")
def main() -> None:
    """Property and casualty ratemaking, from experience to filed rates and loss costs.

    A review is a folder <line>/<review date>/<state>. Start with `ratemaking run`, which runs
    the packaged examples. Results go to standard output and messages to standard error. The exit
    status is 1 for bad data or a failed check, and 2 for a wrong call.
    """

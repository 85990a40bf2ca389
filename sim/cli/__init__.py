"""The `slugline` command. Each subcommand is a module here, with a function of the same name.

A subcommand imports the solvers inside its function, which keeps `--help` quick.
"""

import atexit
import gc
from importlib import import_module
from typing import Annotated

import typer

from sim._version import __version__
from sim.cli.terminal import with_exit_codes

_COMMANDS = (
    "run",
    "report",
    "export",
    "check",
    "compare",
    "sweep",
    "vfp",
    "example",
    "schema",
    "tab",
)

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for _name in _COMMANDS:
    app.command(_name)(with_exit_codes(getattr(import_module(f"sim.cli.{_name}"), _name)))


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"slugline {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Steady and transient multiphase flow in oil and gas production networks.

    Start with `slugline example`. Exit codes: 2 for bad input, 3 for no trustworthy answer.
    """


def main() -> None:
    # The imports make many objects and no garbage. Searching them often, and again at exit, would take a
    # quarter of a small run's time.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    app(prog_name="slugline")

"""The `lampcore` command. Each subcommand is the `command` of a module here, imported only when it is run."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from lampcore.core.errors import LampcoreError
from lampcore.version import __version__

_MODULES = {
    "serve": "serve",
    "forecast": "forecast",
    "conformity": "conformity",
    "in-situ": "in_situ",
    "colour": "colour",
    "test-plan": "test_plan",
    "switching": "switching",
    "plan": "plan",
    "flashtube": "flashtube",
    "import": "importing",
    "list": "listing",
    "lab": "lab",
    "report": "report",
    "issue": "issue",
    "backup": "backup",
    "export": "export",
}


class _Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"lampcore.cli.{_MODULES[cmd_name]}").command if cmd_name in _MODULES else None

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # A Windows code page lacks signs that names and badges use.
                stream.reconfigure(errors="replace")
        try:
            return super().invoke(ctx)
        except LampcoreError as refusal:
            raise _Refusal(str(refusal)) from None
        except click.UsageError as refusal:
            raise _Refusal(refusal.format_message()) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__, prog_name="lampcore")
def main() -> None:
    """Life forecasts, conformity checks and maintenance plans for lighting test labs."""

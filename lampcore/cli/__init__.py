"""The `lampcore` command. Each subcommand is the `command` of a module here, imported only when it is run."""

from importlib import import_module
from typing import Any

import click

from lampcore.cli import console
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
#: These print only once they have saved, so the exit status is 0 even if nothing can be printed.
_SAVING = ("import", "lab", "issue", "report", "backup", "export")


class _Refusal(click.ClickException):
    exit_code = 2

    def show(self, file: Any = None) -> None:
        console.complain(f"Error: {self.message}")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        return console.taking_only_text(import_module(f"lampcore.cli.{_MODULES[cmd_name]}").command)

    def main(self, *args: Any, **kwargs: Any) -> Any:
        console.spell_missing_signs()
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except LampcoreError as refusal:
            raise _Refusal(str(refusal)) from None
        except click.UsageError as refusal:
            raise _Refusal(refusal.format_message()) from None
        except OSError as error:
            raise _Refusal(f"{error.filename or 'A file'} cannot be used: {error.strerror or error}.") from None
        except console.OutputLostError as why:
            if ctx.invoked_subcommand in _SAVING:
                console.complain(f"Warning: the command was carried out, but its answer cannot be printed: {why}.")
                return None
            if isinstance(why.__cause__, BrokenPipeError):
                # The reader has seen enough, as `head` does.
                ctx.exit(1)
            raise _Refusal(f"The answer cannot be printed: {why}.") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__, prog_name="lampcore")
def main() -> None:
    """Life forecasts, conformity checks and maintenance plans for lighting test labs."""

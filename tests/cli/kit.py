"""Run the `lampcore` command in this process."""

import json

from click.testing import CliRunner

from lampcore.cli import main


def lampcore(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def answer(*arguments):
    """The strict JSON of a command that must succeed."""
    result = lampcore(*arguments, "--json")
    assert result.exit_code == 0, result.stderr

    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(result.stdout, parse_constant=refuse)


def refusal(*arguments):
    """The one message of a command that must be refused."""
    result = lampcore(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert len(result.stderr.splitlines()) == 1
    return result.stderr

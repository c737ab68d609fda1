"""`python -m lampcore` is the `lampcore` command."""

from lampcore.cli import main

main(prog_name="lampcore")

"""`lampcore lab`."""

from pathlib import Path

import click

from lampcore.cli import common
from lampcore.core.errors import InputError
from lampcore.core.files import readable
from lampcore.records.lab import change_lab, coming_number, lab_of
from lampcore.records.reporting.numbering import DEFAULT_PATTERN, PATTERN_HELP
from lampcore.reports.letterhead import LOGO_LIMITS
from lampcore.store import Source, open_store


@click.command()
@click.option("--name", help="The lab's name.")
@click.option("--address", help="The lab's address.")
@click.option("--logo", type=click.Path(path_type=Path), metavar="FILE", help=f"The logo: {LOGO_LIMITS}.")
@click.option("--no-logo", is_flag=True, help="Remove the logo.")
@click.option("--numbering", metavar="PATTERN", help=f"Such as {DEFAULT_PATTERN}. {PATTERN_HELP}")
@common.db_option
@common.json_option
def command(
    name: str | None,
    address: str | None,
    logo: Path | None,
    no_logo: bool,
    numbering: str | None,
    db: Path | None,
    as_json: bool,
) -> None:
    """Show what heads and numbers the lab's reports, and change what is given."""
    if logo and no_logo:
        raise InputError("Give either --logo or --no-logo.")
    store = open_store(db)
    change_lab(store, name, address, numbering, _source(logo) if logo else None, no_logo)
    lab, coming = lab_of(store), coming_number(store)
    if as_json:
        heading = {"name": lab.name, "address": lab.address, "logo": lab.logo is not None}
        common.print_json(heading | {"numbering": lab.numbering, "next_number": coming})
        return
    common.print_lines(
        [
            f"Name: {lab.name or 'not set'}",
            f"Address: {', '.join(lab.address.splitlines()) or 'not set'}",
            f"Logo: {'set' if lab.logo else 'not set'}",
            f"Numbering: {lab.numbering}; the next report is {coming}",
        ]
    )


def _source(path: Path) -> Source:
    try:
        return Source(readable(path.name), path.read_bytes())
    except OSError as error:
        raise InputError(f"The logo {path} cannot be read: {error.strerror}. Check its name.") from None

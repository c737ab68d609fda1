"""`lampcore issue`."""

from datetime import datetime
from pathlib import Path

import click

from lampcore.cli import common
from lampcore.cli.report_target import link_of, unknown_in
from lampcore.core.batches import REGIMES, Regime
from lampcore.core.errors import InputError
from lampcore.records.reporting.report_links import issued_link
from lampcore.store import open_store

_DAY = click.DateTime(["%Y-%m-%d"])
_REMEDIES = {
    "lab_name": "lampcore lab --name",
    "lab_address": "lampcore lab --address",
    "customer": "--customer",
    "started": "--started",
    "ended": "--ended",
    "regime": "--regime, or each batch's details",
    "approver": "--approver",
    "reason": "--reason",
}


@click.command()
@click.argument("target", metavar="ID|LINK")
@click.option("--approver", default="", metavar="NAME", help="Who authorises the report. It is always needed.")
@click.option("--customer", default="", help="In place of the batch's.")
@click.option("--started", type=_DAY, metavar="YYYY-MM-DD", help="The first day of the test.")
@click.option("--ended", type=_DAY, metavar="YYYY-MM-DD", help="The last day of the test.")
@click.option("--regime", type=click.Choice(list(REGIMES)), help="How the lamps were burnt. An EU rule needs it.")
@click.option("--replaces", default="", metavar="NUMBER", help="The issued report that this one corrects.")
@click.option("--reason", default="", help="Why that report is replaced.")
@common.db_option
@common.json_option
def command(
    target: str,
    approver: str,
    customer: str,
    started: datetime | None,
    ended: datetime | None,
    regime: Regime | None,
    replaces: str,
    reason: str,
    db: Path | None,
    as_json: bool,
) -> None:
    """Issue the report on a stored record or on a page's link, under the lab's next number. It cannot be undone.

    What is left out comes from the batch.
    """
    from lampcore.records.reporting.issuing import IncompleteError, Request, issue
    from lampcore.records.reporting.particulars import Job

    store = open_store(db)
    link = link_of(store, target)
    if link.number:
        raise InputError(
            f"Report {link.number} has been issued already. To correct it, name its batch with --replaces."
        )
    unknown = unknown_in(target, link)
    if unknown:
        raise InputError(f"{unknown} Correct the link, or copy it again from the dashboard.")
    job = Job(customer, *(day.date().isoformat() if day else "" for day in (started, ended)))
    try:
        report = issue(store, link, Request(approver, job, regime, replaces, reason))
    except IncompleteError as incomplete:
        raise IncompleteError(incomplete.missing, _REMEDIES) from None
    where = str(issued_link(report.number))
    if as_json:
        common.print_json({"number": report.number, "sha256": report.sha256, "link": where, "view": report.view})
    else:
        issued = f"Issued report {report.number}: {report.subject}."
        common.print_lines([issued, report.answer, f"SHA-256: {report.sha256}", f"Link: {where}"])

"""`lampcore import`."""

import getpass
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import click

from lampcore.cli import common
from lampcore.cli.listing import revision_json, revision_line
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import Command
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, LampcoreError, require_positive
from lampcore.core.files import readable
from lampcore.readers import ReadOptions, read_path
from lampcore.records.current_links import current_link
from lampcore.records.details import DETAILS, Batch
from lampcore.records.edits.editing import movement
from lampcore.records.incoming.importing import (
    ImportChoices,
    Imported,
    Proposal,
    contradiction,
    propose,
    propose_again,
    save_proposals,
)
from lampcore.records.incoming.merging import MixedScaleError, OnChange
from lampcore.records.incoming.rereading import first_format_source
from lampcore.records.incoming.stored_versions import part_for, stored_versions
from lampcore.records.incoming.uploads import Upload, provenance_notes, read_upload
from lampcore.records.rule_sets import require_known_sets
from lampcore.store import Record, Source, Store, open_store

_OUTCOMES = {"new": "Saved", "unchanged": "Already stored", "revised": "Already stored; its details were updated"}

#: The details that have a flag, with its help. What each may hold comes from its row in DETAILS.
_DETAIL_FLAGS = {
    "method": ("--method", "The standard, if not the usual one for the lamps."),
    "declared_life_h": ("--declared", "The declared life, if not in the file."),
    "declared_level": ("--declared-level", "The claim's level in percent: 80 for L80."),
    "declared_b": ("--declared-b", "The claim's share of the lamps in percent: 10 for B10."),
    "lamp_type": ("--type", "The kind of lamp."),
    "regime": ("--regime", "How the lamps of a flux test were burnt."),
    "rule_sets": ("--rule-set", "eu, iec, doe-led, doe-cfl, dlc, none or a set of the lab's own. Repeatable."),
    "decision_rule": ("--decision-rule", "Whether a life whose 90 % interval includes the requirement fails."),
    "on_minutes": ("--on-minutes", "The minutes on in each cycle of a switching test."),
    "off_minutes": ("--off-minutes", "The minutes off in each cycle of a switching test."),
}
_FLAG_TYPES = {"number": float, "count": int, "text": str, "sets": str}


class _Result(NamedTuple):
    imported: Imported
    link: str
    warnings: tuple[str, ...]
    provenance: Sequence[str] = ()


def _detail_flags(command: Command) -> Command:
    for key, (flag, explanation) in reversed(_DETAIL_FLAGS.items()):
        detail = DETAILS[key]
        kind = click.Choice(list(detail.options)) if detail.options else _FLAG_TYPES[detail.kind]
        metavar = "HOURS" if key.endswith("_h") else None
        click.option(flag, key, type=kind, metavar=metavar, multiple=detail.kind == "sets", help=explanation)(command)
    return command


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@_detail_flags
@click.option("--units", type=int, help="The number of surviving lamps behind an averaged curve.")
@click.option("--into", metavar="ID", help="Add the file's readings to this stored batch.")
@click.option(
    "--changed",
    type=click.Choice(["keep", "replace"]),
    help="With --into: what happens to stored values that the file contradicts.",
)
@click.option("--convert", is_flag=True, help="With --into: convert between absolute and relative values.")
@click.option("--dry-run", is_flag=True, help="With --into: show what would change, and save nothing.")
@click.option("--author", metavar="NAME", help="Who is importing, if not the user who is logged in.")
@common.db_option
@common.json_option
@read_options
def command(
    files: tuple[Path, ...],
    units: int | None,
    into: str | None,
    changed: OnChange | None,
    convert: bool,
    dry_run: bool,
    author: str | None,
    db: Path | None,
    as_json: bool,
    options: ReadOptions,
    **details: Any,
) -> None:
    """Store the batches in FILES, or add to a stored one. If a file is refused, nothing is stored."""
    stated = _stated(details)
    require_positive("--units", units)
    if into is None and (changed or convert or dry_run):
        raise InputError("--changed, --convert and --dry-run are for adding to a stored batch. Name it with --into ID.")
    if into is not None and len(files) > 1:
        raise InputError("--into takes one file, so that each revision has one source. Add them one after another.")
    choices = ImportChoices(details=stated, on_change=changed, convert=convert)
    store, uploads = open_store(db), [_upload(file, options, choices) for file in files]
    require_known_sets(store, details["rule_sets"])
    author = (author or "").strip() or _user()
    if into is None:
        common.print_batches(_import(store, uploads, choices, units, author), as_json, _json, _lines)
    else:
        _add(
            store, _addition(store, into, uploads[0], choices, units), uploads[0], None if dry_run else author, as_json
        )


def _stated(details: dict[str, Any]) -> tuple[tuple[str, Any], ...]:
    """The details whose flags were given."""
    stated = tuple((key, details[key]) for key in _DETAIL_FLAGS if details[key] not in (None, ()))
    for key, value in stated:
        if DETAILS[key].kind == "number" and DETAILS[key].above >= 0:
            require_positive(_DETAIL_FLAGS[key][0], value)
    return stated


def _upload(file: Path, options: ReadOptions, choices: ImportChoices) -> Upload:
    source = Source(readable(file.name), read_path(file))
    try:
        return read_upload(source, options, choices.details)
    except InputError as refusal:
        raise InputError(f"{file.name}: {refusal}") from None


def _with_units(choices: ImportChoices, units: int | None, *batches: Batch) -> ImportChoices:
    """--units counts the survivors, while a batch keeps the lamps tested."""
    if units is None or any(isinstance(batch, DecayBatch) and not batch.readings.averaged for batch in batches):
        return choices
    counts = (getattr(batch.details, "failures", None) for batch in batches)
    failures = next((count for count in counts if count is not None), 0)
    return replace(choices, details=(*choices.details, ("units_tested", units + failures)))


def _import(
    store: Store, uploads: list[Upload], choices: ImportChoices, units: int | None, author: str
) -> list[_Result | RefusedBatch]:
    found = [(item, upload) for upload in uploads for item in _proposals(upload, choices, units)]
    usable = [(item, upload) for item, upload in found if isinstance(item, Proposal)]
    earlier = stored_versions(store, [proposal.batch for proposal, _ in usable])
    proposals = [_unless_stored(store, proposal, earlier.get(at)) for at, (proposal, _) in enumerate(usable)]
    saved = save_proposals(store, proposals, author)
    results = []
    for at, (imported, (proposal, upload)) in enumerate(zip(saved, usable, strict=True)):
        warnings = (*upload.read.warnings, *proposal.warnings)
        if imported.outcome != "new":
            warnings += _more_to_add(store, proposal, imported.revision.id)
        elif at in earlier:
            other = earlier[at].revision
            warnings += (
                f"The stored batch “{other.name}” has the same readings. To add to it, use --into {other.id}.",
            )
        results.append(
            _Result(imported, current_link(store, imported.revision), warnings, provenance_notes(proposal.batch))
        )
    remaining = iter(results)
    return [item if isinstance(item, RefusedBatch) else next(remaining) for item, _ in found]


def _unless_stored(store: Store, proposal: Proposal, earlier: Record | None) -> Proposal:
    """A file that an earlier release stored makes no second record just because more is read from it."""
    incoming = proposal.incoming
    if earlier and incoming.source and not incoming.notes:
        came_from = first_format_source(store, earlier)
        if came_from and came_from.source_sha256 == incoming.source.sha256:
            return propose_again(incoming, proposal.choices, earlier)
    return proposal


def _more_to_add(store: Store, proposal: Proposal, record_id: str) -> tuple[str, ...]:
    """What a file that is stored already says beyond its record."""
    try:
        addition = propose(proposal.incoming, proposal.choices, store.load(record_id))
    except LampcoreError:
        return ()
    if not addition.done:
        return ()
    return (f"The file says more than is stored ({addition.edit.reason}). To add that, use --into {record_id}.",)


def _proposals(upload: Upload, choices: ImportChoices, units: int | None) -> list[Proposal | RefusedBatch]:
    items: list[Proposal | RefusedBatch] = []
    for item in upload.batches:
        if isinstance(item, RefusedBatch):
            items.append(item)
        else:
            proposal = propose(item, _with_units(choices, units, item.batch))
            items.append(RefusedBatch(item.batch.name, proposal.problem) if proposal.problem else proposal)
    refused = [item for item in items if isinstance(item, RefusedBatch)]
    if len(refused) == len(items):
        which = f"No batch can be used. {refused[0].name}: " if len(items) > 1 else ""
        raise InputError(f"{upload.source.filename}: {which}{refused[0].reason}")
    return items


def _addition(store: Store, record_id: str, upload: Upload, choices: ImportChoices, units: int | None) -> Proposal:
    base = store.load(record_id)
    stored = base.content
    if not isinstance(stored, Batch):
        raise InputError(f"“{base.revision.name}” is not a batch, so it takes no readings. See `lampcore list`.")
    at = part_for(stored, upload.read.batches)
    if at is None:
        raise InputError(
            f"The file holds {formatting.listing([batch.name for batch in upload.read.batches])}, and none is plainly "
            f"“{stored.name}”. Choose with --sheet, or on the batch's Record tab."
        )
    item = upload.batches[at]
    if isinstance(item, RefusedBatch):
        raise InputError(f"{item.name}: {item.reason}")
    try:
        proposal = propose(item, _with_units(choices, units, item.batch, stored), base)
    except MixedScaleError as clash:
        raise InputError(f"{clash} Add --convert for that, or set --flux-unit if the file was misread.") from None
    if proposal.problem:
        raise InputError(proposal.problem)
    return proposal


def _add(store: Store, proposal: Proposal, upload: Upload, author: str | None, as_json: bool) -> None:
    """With no `author`, nothing is saved."""
    base, merge = proposal.base, proposal.merge
    assert base and merge
    # Before saving, so that no refusal can follow a change that was saved.
    moved = () if as_json else movement(store, base.content, proposal.batch).rows
    if author is None:
        imported = Imported(base.revision, "unchanged")
    elif proposal.undecided:
        raise InputError(f"{contradiction(merge)} Add --changed keep or --changed replace.")
    else:
        (imported,) = save_proposals(store, [proposal], author)
    warnings = (*upload.read.warnings, *merge.warnings, *proposal.warnings)
    if as_json:
        counts = {"added": merge.new, "changed": merge.changed, "kept": merge.absent}
        common.print_json([_json(_Result(imported, current_link(store, imported.revision), warnings)) | counts])
        return
    outcome = "Would be saved" if author is None else "Saved"
    lines = [f"{outcome}: {proposal.edit.reason}." if proposal.done else "Nothing is new, so nothing was saved."]
    lines += [contradiction(merge)] if proposal.undecided else []
    lines += [f"{item}: {now} -> {after}" for item, now, after in moved]
    common.print_lines(
        [
            revision_line(imported.revision),
            *lines,
            current_link(store, imported.revision),
            *common.warning_lines(warnings),
        ]
    )


def _user() -> str:
    try:
        return readable(getpass.getuser())
    except (KeyError, OSError):
        return "command line"


def _json(result: _Result) -> dict[str, Any]:
    imported, link, warnings, _ = result
    return revision_json(imported.revision) | {"link": link, "outcome": imported.outcome, "warnings": warnings}


def _lines(result: _Result) -> list[str]:
    imported, link, warnings, provenance = result
    saved = f"{_OUTCOMES[imported.outcome]}: {link}"
    return [revision_line(imported.revision), saved, *provenance, *common.warning_lines(warnings)]

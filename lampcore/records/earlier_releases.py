"""What has changed for a stored batch since other code saved it: its verdicts, and what is read from its file.

People send links to verdicts, so one that has moved must say what it was.
"""

import re
import time
from collections.abc import Sequence
from functools import lru_cache

from lampcore.core import formatting
from lampcore.core.checks import verdict_label
from lampcore.records.details import Batch
from lampcore.records.incoming.rereading import reread
from lampcore.records.kinds import draft
from lampcore.records.rule_sets import LabRules, lab_rules
from lampcore.store import Badge, Entry, Record, Revision, Store, Summary
from lampcore.store.agenda import early_files, note_files
from lampcore.store.model import Judgement

_FILES_AT_A_TIME = 50


def rule_notices(store: Store, record: Record) -> list[str]:
    """What a reader of this revision must know of changes since it was saved; nothing if none bears on it."""
    if not isinstance(record.content, Batch):
        return []
    return list(filter(None, (moved_notice(store, record), reread_notice(store, record))))


def moved_notice(store: Store, record: Record) -> str:
    """What the revision's verdicts and life were, if today's rules give others."""
    revision = record.revision
    judgements = store.judgements([revision])[revision]
    changed = f"The rules have changed since this revision was saved on {revision.saved_at:%Y-%m-%d}"
    if not judgements:
        return f"{changed}. Its verdicts follow today's rules, and may differ from those that were shown then."
    if all(judgement.by_this_code for judgement in judgements):
        return ""
    moves = _moves(judgements, _summary(store, revision), lab_rules(store))
    return f"{changed}. {'; '.join(moves)}." if moves else ""


def moved_verdicts(store: Store, entries: Sequence[Entry]) -> dict[Revision, str]:
    """For a list, the same in a few words, of those entries whose verdicts or life have moved."""
    judgements = store.judgements([entry.revision for entry in entries])
    rules = lab_rules(store)
    moves = {entry.revision: _moves(judgements[entry.revision], entry.summary, rules) for entry in entries}
    return {revision: f"The rules have changed. {'; '.join(words)}." for revision, words in moves.items() if words}


def reread_notice(store: Store, record: Record) -> str:
    """That the batch's own file says something which was not stored, and which moves a verdict."""
    again, moves = reread(store, record), _file_moves(store, record)
    if again is None or not moves:
        return ""
    return (
        f"Its file says more than was stored when it was imported ({again.proposal.edit.reason}). "
        f"Reading the file again would change {moves}."
    )


def read_early_files(store: Store, most_s: float) -> int:
    """Put in the summaries what `reread_notice` would say, for about this long. Gives the number still to be read."""
    deadline = time.monotonic() + most_s
    while True:
        revisions, left = early_files(store, _FILES_AT_A_TIME)
        if not left or time.monotonic() > deadline:
            return left
        findings = []
        for revision in revisions:
            findings.append((revision, _file_moves(store, store.load(revision.id, revision.number))))
            if time.monotonic() > deadline:
                break
        note_files(store, findings)


def _file_moves(store: Store, record: Record) -> str:
    again = reread(store, record)
    if again is None:
        return ""
    pairs = _paired(_summary(store, record.revision).badges, again.summary.badges)
    moves = [f"{old.title} to {_label(new)}" for old, new in pairs if _differ(old, new)]
    return formatting.listing(moves) if moves else ""


def _moves(judgements: Sequence[Judgement], now: Summary, rules: LabRules) -> list[str]:
    """From the latest judgement that differs from today's. A rule that is only new, or worded otherwise, is no move.

    Nor is one that is gone, once the lab has chosen which rules it judges by.
    """
    titles = {badge.title for badge in now.badges}
    for was in reversed(judgements):
        compared = [badge for badge in was.badges if rules == LabRules() or badge.title in titles]
        moves = [
            f"{old.title} was {_label(old)} and is now {_label(new)}"
            for old, new in _paired(compared, now.badges)
            if _differ(old, new)
        ]
        lives = _life(was.result), _life(now.result)
        if all(lives) and lives[0] != lives[1]:
            moves.append(f"{'the' if moves else 'The'} result was {was.result}")
        if moves and not was.by_this_code:
            return moves
    return []


def _paired(old: Sequence[Badge], new: Sequence[Badge]) -> list[tuple[Badge, Badge | None]]:
    """Each old badge with today's: by its title, and else in order among those whose titles are gone."""
    by_title = {badge.title: badge for badge in new}
    known = {badge.title for badge in old}
    reworded = (badge for badge in new if badge.title not in known)
    return [(badge, by_title.get(badge.title) or next(reworded, None)) for badge in old]


def _differ(old: Badge, new: Badge | None) -> bool:
    """A rule that gave no verdict, and now has no badge, has not moved."""
    if new is None and old.verdict == "inconclusive":
        return False
    return _label(old) != _label(new)


def _label(badge: Badge | None) -> str:
    return verdict_label(badge.verdict, badge.marginal) if badge else verdict_label("not-applicable")


def _life(result: str) -> str:
    """The first life that a summary's result states; empty if it states none."""
    found = re.search(r"(> ?)?\d[\d,]* h\b", result)
    return found[0] if found else ""


def _summary(store: Store, revision: Revision) -> Summary:
    return _summary_under(store, revision, lab_rules(store))


@lru_cache(maxsize=256)
def _summary_under(store: Store, revision: Revision, _rules: LabRules) -> Summary:
    return draft(store, store.load(revision.id, revision.number).content).summary

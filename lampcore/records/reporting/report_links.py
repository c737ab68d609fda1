"""From a page's address, or a record's id, to the view that a report is made of."""

from dataclasses import dataclass
from urllib.parse import parse_qsl, urlsplit

from lampcore.core.errors import InputError
from lampcore.core.pins import BATCH
from lampcore.core.settings import Number, Text, address
from lampcore.records.current_links import current_params
from lampcore.records.kinds import KINDS
from lampcore.store import Record, SavedSettings, Store

#: Each page that shows a result, with the kind of its report: the module of that name in `pages` makes it.
_KIND_OF_PAGE = {
    "overview": "overview",
    "forecast": "decay",
    "conformity": "decay",
    "product": "product",
    "compare": "compare",
    "switching": "switching",
    "plan": "plan",
    "flashtube": "flashtube",
}
REPORTS_PAGE = "reports"
_WITHOUT_RESULT = ("import", "methods", REPORTS_PAGE)

#: The settings of the Reports page.
NUMBER = Text("report", "Report number", "")
TO_ISSUE = Text("issue", "View to issue", "")
SEARCH = Text("search", "Search", "")
PAGE = Number("page", "Page", 1, low=1, high=1e9, whole=True)
FIELDS = (NUMBER, TO_ISSUE, SEARCH, BATCH, PAGE)


@dataclass(frozen=True)
class Link:
    """A page with its settings."""

    page: str
    params: dict[str, str]

    def __str__(self) -> str:
        return address(self.page, self.params)

    @property
    def kind(self) -> str:
        """The kind of its report."""
        if self.page in _WITHOUT_RESULT:
            raise InputError(
                f"The {self.page.title()} page shows no result, so it has no report. "
                "Open a batch, a plan or a design, and copy the link of that page."
            )
        if self.page not in _KIND_OF_PAGE:
            raise InputError(f"The dashboard has no page “{self.page[:40]}”. Copy the link again, whole.")
        kind = _KIND_OF_PAGE[self.page]
        if kind in ("decay", "switching") and not self.params.get(BATCH.key):
            raise InputError("The link names no batch. Open the batch in the dashboard, and copy its link again.")
        return kind

    @property
    def number(self) -> str:
        """The issued report that it opens, if it opens one."""
        return self.params.get(NUMBER.key, "") if self.page == REPORTS_PAGE else ""


def parse_link(written: str) -> Link:
    """From a whole or a relative address. The dashboard's own address is the Overview."""
    try:
        parts = urlsplit(written.strip())
    except ValueError:
        raise InputError(f"“{written[:60]}” is not an address. Copy the link again, whole.") from None
    page = parts.path.rstrip("/").rpartition("/")[2]
    known = page in _KIND_OF_PAGE or page in _WITHOUT_RESULT
    if page in ("", "home") or (parts.path.endswith("/") and not known):
        page = "overview"
    return Link(page, dict(parse_qsl(parts.query)))


def is_link(written: str) -> bool:
    """Whether it is written as an address, and not as an id or a number, which may hold a slash too."""
    page = written.strip().strip("/")
    return "?" in page or "://" in page or written.startswith("/") or page in (*_KIND_OF_PAGE, *_WITHOUT_RESULT, "home")


def record_link(store: Store, record: Record) -> Link:
    """The view that a record opens on, judged as the lab judges it today."""
    revision = record.revision
    if not KINDS[revision.kind].listed:
        what = KINDS[revision.kind].title.lower()
        raise InputError(f"“{revision.name}” is a {what}, which has no report. Name a batch, a plan or a design.")
    saved = record.content.params if isinstance(record.content, SavedSettings) else None
    return Link(KINDS[revision.kind].page, current_params(store, revision, saved))


def issued_link(number: str) -> Link:
    """The page of an issued report."""
    return Link(REPORTS_PAGE, {NUMBER.key: number})

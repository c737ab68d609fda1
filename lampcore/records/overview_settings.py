"""The settings of the Overview."""

from lampcore.core.settings import Choice, Flag, Number, Text

SEARCH = Text("search", "Search", "")
TYPE: Choice[str | None] = Choice(
    "type",
    "Type",
    None,
    options={
        "LED": "LED flux tests",
        "UV": "UV flux tests",
        "CFL": "CFL flux tests",
        "Switching": "Switching tests",
        "Plan": "Maintenance plans",
        "Flashtube": "Flashtube designs",
    },
)
STATUS = Choice(
    "show",
    "Show",
    "all",
    options={
        "all": "All",
        "fail": "Failing",
        "marginal": "Marginal",
        "due": "Due a reading",
        "inconclusive": "Inconclusive",
        "pass": "Passing",
    },
    help="Marginal: the 90 % interval includes the declared life. Due: a running test has burnt to its next round.",
)
SORT = Choice(
    "sort",
    "Sort by",
    "attention",
    options={
        "attention": "Needs attention",
        "newest": "Newest",
        "oldest": "Oldest",
        "name": "Name",
        "life": "Shortest life",
    },
)
ARCHIVED = Flag("archived", "Show the archive", False)
EXAMPLES = Flag("examples", "Show the examples", True)
PAGE = Number("page", "Page", 1, low=1, high=1e9, whole=True)

FIELDS = (SEARCH, TYPE, STATUS, SORT, ARCHIVED, EXAMPLES, PAGE)

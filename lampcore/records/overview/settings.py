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
        "due": "Due a reading",
        "running": "Running",
        "can-stop": "Can stop",
        "stalled": "Need a decision",
        "changed": "Verdict changed",
        "to-issue": "Report to issue",
        "fail": "Failing",
        "marginal": "Marginal",
        "inconclusive": "Inconclusive",
        "pass": "Passing",
        "no-claim": "No claim",
    },
    help="Marginal: the 90 % interval includes the declared life. Need a decision: more hours would give no verdict. "
    "Report to issue: a finished test that has a customer, and no issued report of its readings.",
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
        "due": "Next reading",
        "rack": "Rack",
    },
)
KEEPING_PRODUCTS_TOGETHER = ("attention", "newest", "oldest", "name")
ARCHIVED = Flag("archived", "Show the archive", False)
EXAMPLES = Flag("examples", "Show the examples", True)
PAGE = Number("page", "Page", 1, low=1, high=1e9, whole=True)

FIELDS = (SEARCH, TYPE, STATUS, SORT, ARCHIVED, EXAMPLES, PAGE)

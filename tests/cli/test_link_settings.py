"""A mistyped setting in a link does not change a report in silence."""

import ast

import pytest

from lampcore.cli.link_settings import unknown_settings
from lampcore.records.reporting.report_links import Link
from tests.cli.kit import lampcore, refusal
from tests.reports.kit import sheets
from tests.support import ROOT, curve_batch, stored


@pytest.fixture
def link(store):
    batch = curve_batch([0, 1000, 2000, 3000], [1, 0.98, 0.96, 0.94], "Synthetic", declared_life_h=15_000)
    return f"forecast?batch={stored(store, batch).revision.id}"


def test_a_draft_warns_and_issuing_is_refused(link, tmp_path):
    drafted = lampcore("report", f"{link}&levle=80", "--output", tmp_path / "draft.xlsx")
    assert drafted.exit_code == 0 and "Warning: The link sets “levle”" in drafted.stderr
    assert "The link sets “levle”" in refusal("issue", f"{link}&levle=80", "--approver", "Tester")


def test_a_sound_link_gets_no_warning_and_its_plan_says_what_the_rules_need(link, tmp_path):
    output = tmp_path / "draft.xlsx"
    drafted = lampcore("report", f"{link}&level=80&tab=planning", "--output", output)
    assert (drafted.exit_code, drafted.stderr) == (0, "")
    assert "What the rules need" in str(sheets(output.read_bytes()))


def fields_of(page):
    """What the page's script gives to `with page(...)`, without running the page."""
    body, names = ast.parse((ROOT / "pages" / f"{page}.py").read_text("utf-8")).body, {}
    exec("\n".join(ast.unparse(node) for node in body if isinstance(node, ast.ImportFrom)), names)
    opened = next(node for node in body if isinstance(node, ast.With))
    return eval(ast.unparse(opened.items[0].context_expr.args[1]), names)


@pytest.mark.parametrize(
    "page", ["overview", "forecast", "conformity", "product", "compare", "switching", "plan", "flashtube"]
)
def test_every_setting_of_a_page_is_known(page):
    assert unknown_settings(Link(page, {setting.key: "1" for setting in fields_of(page)})) == ""

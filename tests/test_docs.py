"""The commands and code in the docs work, and their links lead somewhere."""

import re
import shlex
import shutil

import click
import pytest

from lampcore.cli import main
from lampcore.features.compare import settings as compare
from lampcore.features.decay import settings as decay
from lampcore.features.product import settings as product
from lampcore.features.switching import settings as switching
from lampcore.ui.forecast import tabs
from tests.cli.kit import answer, lampcore
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    """The arguments of each whole `lampcore` command, in a block or in a sentence."""
    lines = "".join(blocks(page, "(?:sh|ini|powershell)")).replace("\\\n", "")
    found = re.findall(r"(?:^|[ /])lampcore ((?:serve|[a-z-]+ ).*|list)$", lines, re.M)
    found += re.findall(r"`lampcore ([a-z-]+ (?:data/|--bore)[^`]*)`", page.read_text("utf-8"))
    arguments = [shlex.split(line.replace("$(date +%F)", "today")) for line in found]
    return [words for words in arguments if words[0] in main.list_commands(None)]


@pytest.fixture
def project(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p) and p.name != "deployment.md"], ids=lambda p: p.name)
def test_commands_run(project, page):
    for arguments in commands(page):
        result = lampcore(*(answer("list")[0]["id"] if word == "ID" else word for word in arguments))
        assert result.exit_code == 0 and result.stdout, (arguments, result.stderr)


def test_every_command_has_an_example():
    shown = {arguments[0] for page in PAGES for arguments in commands(page)}
    assert shown == set(main.list_commands(None))


def test_deployment_commands_are_understood(tmp_path):
    """They listen on the network or write to system folders, so they are parsed and not run."""
    (secrets := tmp_path / "secrets.toml").touch()
    found = commands(ROOT / "docs" / "deployment.md")
    assert len(found) >= 3
    for name, *arguments in found:
        arguments = [str(secrets) if word.endswith("secrets.toml") else word for word in arguments]
        assert isinstance(main.get_command(None, name).make_context(name, arguments), click.Context)


def test_the_python_example_runs(project):
    (code,) = [code for page in PAGES for code in blocks(page, "python")]
    exec(code, names := {})
    assert names["result"].life_h == pytest.approx(36_832, abs=0.5)


def test_links_paths_and_modules_exist():
    for page in PAGES:
        text = page.read_text("utf-8")
        named = [page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", text)]
        named += [ROOT / path for path in re.findall(r"(?<![\w/])((?:tests|data)/[\w./-]*\w)", text)]
        named += [ROOT / f"{module.replace('.', '/')}.py" for module in re.findall(r"-m (tests\.[\w.]+\w)", text)]
        assert [path for path in named if not path.exists()] == [], page


def cited_keys(prose):
    """The keys in brackets that are neither a link's text nor a subscript; a semicolon parts two of them."""
    citations = re.findall(r"(?<![\w\])])\[([A-Z][^\[\]]*)\](?!\()", re.sub(r"`[^`]*`", "", prose))
    return {part.split(",")[0].strip() for citation in citations for part in citation.split(";")}


def test_the_references_list_what_is_cited_and_nothing_else():
    cited = set()
    for page in PAGES:
        cited |= cited_keys(re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S))
    for path in (path for folder in ("lampcore", "pages", "tests") for path in (ROOT / folder).rglob("*.py")):
        docstrings_and_comments = re.findall(r'^ *r?"""(?s:.*?)"""|(?:^| )#:? .*', path.read_text("utf-8"), re.M)
        cited |= {key for prose in docstrings_and_comments for key in cited_keys(prose)}
    listed = re.findall(r"^[|-] (\S+) ", (ROOT / "docs" / "references.md").read_text("utf-8"), re.M)
    assert cited == set(listed) - {"Key"}


def test_every_setting_of_a_flux_or_switching_link_is_listed():
    listed = re.findall(r"`(\w+)`", (ROOT / "docs" / "links.md").read_text("utf-8"))
    fields = (*decay.FIELDS, *tabs.FIELDS, *product.PAGE_FIELDS, *compare.FIELDS, *switching.FIELDS)
    assert {field.key for field in fields} - set(listed) == set()


def test_the_methods_link_to_no_file_since_the_dashboard_shows_them_too():
    pages = sorted((ROOT / "docs" / "methods").glob("*.md"))
    assert pages and [page.name for page in pages if re.search(r"\]\((?!http)", page.read_text("utf-8"))] == []

"""The docs' commands and code work, what they name exists, and they list the whole public interface."""

import re
import shlex
import shutil

import click
import pytest

from lampcore.cli import main
from lampcore.features.compare import settings as compare
from lampcore.features.flashtube import settings as flashtube
from lampcore.features.maintenance import settings as plan
from lampcore.features.product import settings as product
from lampcore.features.switching import settings as switching
from lampcore.records import forecast_settings
from lampcore.records.overview import settings as overview
from lampcore.ui.forecast import tabs
from tests.cli.kit import answer, lampcore
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS, LINKS, FILE_FORMATS = (ROOT / "docs" / name for name in ("commands.md", "links.md", "file-formats.md"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    """The arguments of each whole `lampcore` command, in a block or in a sentence."""
    lines = "".join(blocks(page, "(?:sh|ini|powershell)")).replace("\\\n", "")
    found = re.findall(r"(?:^|[ /])lampcore ((?:serve|[a-z-]+ ).*|list)$", lines, re.M)
    found += re.findall(r"`lampcore ([a-z-]+ (?:data/|--bore)[^`]*)`", page.read_text("utf-8"))
    arguments = [shlex.split(line.replace("$(date +%F)", "today")) for line in found]
    return [words for words in arguments if words[0] in main.list_commands(None)]


def words_of(*pages):
    return {word for page in pages for word in re.findall(r"[\w-]+", page.read_text("utf-8"))}


def flags_of(name):
    return {flag for option in main.get_command(None, name).params for flag in (*option.opts, *option.secondary_opts)}


def keys_in(value):
    """The keys of some JSON, at any depth."""
    if isinstance(value, dict):
        return set(value) | keys_in(list(value.values()))
    if isinstance(value, list):
        return set().union(*map(keys_in, value))
    return set()


def with_id(arguments):
    return [answer("list")[0]["id"] if word == "ID" else word for word in arguments]


@pytest.fixture
def project(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if commands(p) and p.name not in ("deployment.md", "commands.md")], ids=lambda p: p.name
)
def test_commands_run(project, page):
    for arguments in commands(page):
        result = lampcore(*with_id(arguments))
        assert result.exit_code == 0 and result.stdout, (arguments, result.stderr)


def test_the_examples_of_each_command_run_and_their_json_keys_are_listed(project):
    listed = words_of(COMMANDS, LINKS) | set(flashtube.COOLING.options) | set(flashtube.SEAL.options)
    for arguments in commands(COMMANDS):
        assert keys_in(answer(*with_id(arguments))) - listed == set(), arguments


def test_the_flags_that_are_listed_are_those_of_the_commands():
    flags = set().union(*map(flags_of, main.list_commands(None))) | {"--help"}
    listed = words_of(COMMANDS, FILE_FORMATS)
    assert {flag for flag in flags if flag.startswith("--")} == {word for word in listed if re.match(r"--\w", word)}


def test_every_command_has_an_example():
    shown = {arguments[0] for page in PAGES for arguments in commands(page)}
    assert shown == set(main.list_commands(None))


def test_deployment_commands_are_understood(tmp_path):
    """They listen on the network or write to system folders, so they are parsed and not run."""
    secrets = tmp_path / "secrets.toml"
    secrets.touch()
    found = commands(ROOT / "docs" / "deployment.md")
    assert len(found) >= 3
    for name, *arguments in found:
        arguments = [str(secrets) if word.endswith("secrets.toml") else word for word in arguments]
        assert isinstance(main.get_command(None, name).make_context(name, arguments), click.Context)


def test_the_python_example_runs(project):
    (code,) = [code for page in PAGES for code in blocks(page, "python")]
    names = {}
    exec(code, names)
    assert names["result"].life_h == pytest.approx(36_832, abs=0.5)


def test_links_paths_and_modules_exist():
    for page in PAGES:
        text = page.read_text("utf-8")
        named = [page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", text)]
        named += [ROOT / path for path in re.findall(r"(?<![\w/])((?:tests|data)/[\w./-]*\w)", text)]
        named += [ROOT / f"{module.replace('.', '/')}.py" for module in re.findall(r"-m (tests\.[\w.]+\w)", text)]
        assert [path for path in named if not path.exists()] == [], page


def test_a_link_to_a_heading_finds_it():
    for page in PAGES:
        for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text("utf-8")):
            target = page.parent / link if link else page
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (page, anchor)


def test_the_files_that_the_architecture_names_exist():
    """It names them by the end of their paths."""
    text = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    named = re.findall(r"`([\w*/]+(?:\.py|\.css|/))`", text.replace("KIND.py", "*.py"))
    assert named
    assert [name for name in named if not any(ROOT.glob(name)) and not any((ROOT / "lampcore").rglob(name))] == []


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


def test_every_setting_of_a_link_is_listed():
    """Those of a plan and a flashtube may be listed as the command's flags."""
    listed = words_of(LINKS)
    fields = (*forecast_settings.FIELDS, *product.PAGE_FIELDS, *compare.FIELDS, *switching.FIELDS, *overview.FIELDS)
    assert {field.key for field in fields} | set(tabs.MODULES) <= listed
    listed |= {axis + end for axis in ("sweep", "x", "y") for end in ("_from", "_to")}
    for name, settings in (("plan", plan), ("flashtube", flashtube)):
        as_flags = {flag.removeprefix("--").replace("-", "_") for flag in flags_of(name)}
        assert {field.key for field in settings.FIELDS} - listed - as_flags == set()


def test_the_methods_link_to_no_file_since_the_dashboard_shows_them_too():
    pages = sorted((ROOT / "docs" / "methods").glob("*.md"))
    assert pages and [page.name for page in pages if re.search(r"\]\((?!http)", page.read_text("utf-8"))] == []

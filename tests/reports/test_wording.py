"""A report speaks to the lab's customer, and so leaves out advice on the file and the dashboard."""

import ast
import re

import pytest

from lampcore.reports.wording import OBJECT, without_advice
from tests.support import ROOT

#: Words that can stand where an order's verb does. Nor is a word that ends in -s, -ed or -ing taken for one.
NO_VERBS = """
    a about above after all among and are at before below beyond both but by during each else even for from half had
    have here how if in near neither no nor not of on once only or otherwise over since so such than that the then
    there though to under until when where whether while with within without yet
"""
#: Advice on the product or its test, which a customer should read.
FOR_THE_CUSTOMER = "expect keep lengthen lower raise replace start test treat"


@pytest.mark.parametrize(
    ("words", "kept"),
    [
        ("They were read as running. If 1 means failed, say so with --ones failed.", "They were read as running."),
        ("L03 jumps. Check the reading. It is in the mean.", "L03 jumps. It is in the mean."),
        ("No life is given; enter the maker's claim to judge it.", "No life is given."),
        ("It is long. If so, it is too long: give the cycles instead.", "It is long. If so, it is too long."),
        ("L03 is left out. If it counted, it would change the verdict.", None),
        ("It is odd. See the Life forecast page. The page has no table.", "It is odd. The page has no table."),
        ("Set A is short. Set 2 is on page 4.", None),
    ],
)
def test_advice_is_left_out_and_findings_are_kept(words, kept):
    assert without_advice(words) == (kept or words)


def texts(node):
    """The strings below a node, but for refusals, help texts and docstrings, which are in no report."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if is_docstring or isinstance(node, ast.Raise) or (isinstance(node, ast.keyword) and node.arg == "help"):
        return
    if isinstance(node, ast.JoinedStr):
        written = "".join(part.value if isinstance(part, ast.Constant) else "X" for part in node.values)
        yield re.sub(r"^X (?=[A-Z])", "X. ", written)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    else:
        for child in ast.iter_child_nodes(node):
            yield from texts(child)


def test_every_order_in_the_source_is_left_out_or_is_meant_for_the_customer():
    """If this names a sentence, put its verb in `wording._ORDERS`, or that word in a list above."""
    sources = [path for folder in ("features", "readers") for path in (ROOT / "lampcore" / folder).rglob("*.py")]
    written = {words.strip() for path in sources for words in texts(ast.parse(path.read_bytes()))}
    sentences = [f"Found. {words}" for words in written if words[:1].isupper() and words.endswith(".")]
    order = re.compile(rf"(?:[.?;:] |\b(?:If|To|Unless) [^.,]*, )([A-Za-z]+)(?<!s)(?<!ed)(?<!ing) {OBJECT}")
    allowed = {"x", *NO_VERBS.split(), *FOR_THE_CUSTOMER.split()}

    def with_orders(all_words):
        return [words for words in all_words if {verb.lower() for verb in order.findall(words)} - allowed]

    assert len(with_orders(sentences)) > 50
    assert with_orders(map(without_advice, sentences)) == []

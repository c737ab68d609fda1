from tests.cli.kit import answer
from tests.pages.kit import open_link, words
from tests.support import CASES


def test_the_tab_is_there_only_for_a_batch_with_colour():
    assert "Colour" not in [tab.label for tab in open_link("forecast?batch=led-paper").tabs]
    (imported,) = answer("import", CASES / "lab-workbook-6000h.xlsx")
    app = open_link(f"forecast?batch={imported['id']}&tab=colour")
    assert "After 6,000 h the mean colour shift is 0.0030" in words(app) and "lm/W" in words(app)
    assert len(app.get("plotly_chart")) == 4

from tests.pages.kit import open_link, words


def test_the_tab_is_there_only_for_a_batch_with_colour():
    app = open_link("forecast?batch=synthetic-led&tab=colour")
    assert "the mean colour shift is" in words(app) and "lm/W" in words(app)
    assert len(app.get("plotly_chart")) == 4
    assert "Colour" not in [tab.label for tab in open_link("forecast?batch=led-paper").tabs]
    assert "no readings of colour or power" in words(open_link("forecast?batch=led-paper&tab=colour"))

"""The setting of the Methods page, whose topics are the files of docs/methods."""

from lampcore.core.paths import APP_ROOT
from lampcore.core.settings import Choice

TOPIC = Choice(
    "topic",
    "Topic",
    "decay",
    options={
        "decay": "Life forecast",
        "conformity": "Conformity rules",
        "uncertainty": "Uncertainty",
        "in-situ": "In service",
        "colour": "Colour and efficacy",
        "planning": "Test planning",
        "switching": "Switching test",
        "maintenance": "Maintenance plan",
        "flashtube": "Flashtube",
    },
)


def topic_text(topic: str) -> str:
    """The topic's Markdown."""
    return (APP_ROOT / "docs" / "methods" / f"{topic}.md").read_text("utf-8")

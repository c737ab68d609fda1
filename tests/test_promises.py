"""Programs and links written against 0.1.0 keep working. The fixtures hold what it gave, without its prose."""

import inspect
import json
from urllib.parse import urlencode

import pytest

from lampcore import api
from lampcore.cli import main
from tests.cli.kit import answer
from tests.pages.kit import address, open_link
from tests.support import INPUTS, ROOT

#: Numbers that were wrong in 0.1.0, with the right ones.
CORRECTED = {
    # The EU's 3,000 h count from the initial reading, which this test took at 100 h.
    ("conformity data/uv-paper.csv", 0.86): 0.858,
    # Lamp S13 died later, so it counts at the hour of the IEC code.
    ("conformity data/synthetic-led.csv", 0.936915424): 0.936652965,
}


def released(name):
    return json.loads((ROOT / "tests" / "fixtures" / "released" / f"{name}.json").read_text("utf-8"))


def assert_kept(now, then, command, path=""):
    """Every released key is there with its value, numbers to the fixture's nine digits. New keys are allowed."""
    if isinstance(then, dict):
        assert set(then) <= set(now), path
        for key, value in then.items():
            assert_kept(now[key], value, command, f"{path}.{key}")
    elif path.endswith(".at.band"):
        # The forecast range follows its calibration, which has tests of its own.
        low, high = now
        assert 0 < low < high
    elif isinstance(then, list):
        assert len(now) == len(then), path
        for pair in zip(now, then, strict=True):
            assert_kept(*pair, command, path)
    elif isinstance(then, float):
        right = CORRECTED.get((" ".join(command.split()[:2]), then), then)
        assert now == pytest.approx(right, rel=1e-7), path
    elif then != "text":
        assert now == then, path


@pytest.mark.parametrize(("command", "flags"), released("flags").items())
def test_a_command_keeps_its_flags(command, flags):
    parameters = main.get_command(None, command).params
    assert set(flags) <= {flag for parameter in parameters for flag in (*parameter.opts, *parameter.secondary_opts)}


@pytest.mark.parametrize("command", released("answers"))
def test_a_command_keeps_its_keys_numbers_and_verdicts(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    # A lamp of this example died, which a plan takes as burn-out unless it is told otherwise. 0.1.0 left it out.
    as_released = ["--burn-out", "none"] if "--measurements" in command else []
    assert_kept(answer(*command.split(), *as_released), released("answers")[command], command)


def test_the_list_keeps_its_keys():
    (imported,) = answer("import", INPUTS / "long.csv")
    (listed,) = answer("list")
    assert set(listed) >= {"id", "batch", "revision", "readings", "link", "kind", "archived", "example"}
    assert set(imported) >= set(listed) | {"outcome", "warnings"}


@pytest.mark.parametrize("link", released("links"))
def test_a_copied_link_opens_with_its_settings(link):
    copied = released("links")[link]
    app = open_link(f"{link.partition('?')[0]}?{urlencode(copied)}")
    assert not app.error
    assert not [warning for warning in app.warning if "does not know" in warning.value]
    assert copied.items() <= address(app).items()


@pytest.mark.parametrize(
    ("function", "positional", "keywords"),
    [
        (api.read_file, ["path"], []),
        (api.forecast, ["batch", "method", "level"], ["units", "from_h", "until_h"]),
        (api.check_conformity, ["batch", "declared_h", "method"], ["units", "until_h"]),
    ],
)
def test_a_function_keeps_its_arguments(function, positional, keywords):
    names = list(inspect.signature(function).parameters)
    assert names[: len(positional)] == positional
    assert set(keywords) <= set(names)


def test_the_api_keeps_its_classes_and_their_attributes():
    read = api.read_file(INPUTS / "long.csv")
    (batch,) = read.batches
    result, checks = api.forecast(batch), api.check_conformity(batch, 20_000)
    public = [
        (read, api.DecayFile, "batches warnings"),
        (batch, api.DecayBatch, "name"),
        (api.RefusedBatch("A", "Why"), api.RefusedBatch, "name reason"),
        (
            result,
            api.Forecast,
            "life_h life_interval_h alpha_per_h b limit_h units measured reportable reported warnings",
        ),
        (checks[0], api.Check, "rule verdict measured required reason marginal source"),
    ]
    for value, kind, names in public:
        assert isinstance(value, kind)
        assert set(names.split()) <= set(dir(value))
    assert result.life_h == pytest.approx(20_345.4, abs=0.05)
    rules = ["declared-life", "eu-lumen-maintenance", "eu-survival", "iec-maintenance-code"]
    assert [check.rule for check in checks] == rules
    with pytest.raises(api.InputError):
        api.read_file(INPUTS / "dates-only.csv")

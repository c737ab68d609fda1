from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.settings import LinkError, Settings
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.model.panel import Member, Panel
from lampcore.features.flashtube.settings import design_of, params_of

NAMES = st.text("a_:%5F-&Л ", min_size=1, max_size=8) | st.just("Expert 2")
MEMBERS = st.builds(Member, NAMES, st.tuples(*[st.floats(1, 10)] * 8))


@given(st.lists(MEMBERS, min_size=1, max_size=4), st.floats(1e-3, 1e3))
def test_a_design_is_wholly_in_its_link(members, energy_j):
    design = replace(EXAMPLE, energy_j=energy_j, panel=Panel(tuple(members)), observed_rate=2e-8, cooling="water")
    assert design_of(Settings(dict(parse_qsl(urlencode(params_of(design)))))) == design


def test_the_written_form_stays():
    assert urlencode(params_of(EXAMPLE)) == (
        "bore_mm=4&arc_mm=76.2&energy_j=20&pulse_us=200&rate_hz=2&gas=xenon&pressure_torr=450&cooling=needed&seal=rod"
        "&operating_factor=1&pulses=1000000&model=revised"
        "&panel=8-9-4-5-9-2-3-7_7-9-3-5-8-5-2-6_9-9-6-4-9-3-3-8_5-8-2-6-7-5-4-9_8-8-3-6-8-5-4-8"
    )


@pytest.mark.parametrize("panel", ["8-9-4", "8-9-4-5-9-2-3-7_", "8-9-4-5-9-2-3-nan", "8-9-4-5-9-2-3-11"])
def test_a_damaged_panel_is_refused(panel):
    with pytest.raises(LinkError, match="Expert panel"):
        design_of(Settings({"panel": panel}))

from lampcore.features.flashtube.checks import BACKWARDS
from lampcore.store import Query, open_store
from tests.pages.kit import address, open_link, run, words

DESIGNS = b"name,bore_mm,arc_mm,energy_j,pulse_us,rate_hz\n<b>A</b>,4,76.2,40,200,2\nB,4,76.2,0,200,2\n"
SCORES = b"Member,Cooling,Seal,Convection,Forced air,Water,Ribbon,Solder,Rod\nA_1,5,5,5,5,5,5,5,5\n"


def box(app, key):
    return app.number_input(key=f"flashtube:{key}")


def press(app, label):
    return run(next(button for button in app.button if button.label.startswith(label)).click())


def test_it_opens_on_the_sensitivity_of_a_design_without_a_warning():
    app = open_link("flashtube")
    assert (address(app)["tab"], address(app)["cooling"], len(app.warning)) == ("tornado", "water", 0)
    assert not any(word in words(app).lower() for word in ("paper", "elasticity"))
    run(app.selectbox(key="flashtube:select:Flash given by").set_value(True))
    assert ("energy_j" in address(app), address(app)["capacitance_uf"], len(app.warning)) == (False, "42.59", 0)
    run(box(app, "observed_failures").set_value(2))
    run(box(app, "observed_pulses").set_value(10**8))
    assert "rescaled revised model gives a mean life of 50 million" in words(run(app.checkbox[0].check()))
    run(app.selectbox(key="flashtube:select:Flash given by").set_value(False))
    assert not set(address(app)) & {"capacitance_uf", "voltage_v"}


def test_the_answer_comes_first_and_follows_the_inputs():
    app = open_link("flashtube?seal=rod")
    assert "114 million pulses, or 15,800 h at 2 Hz" in words(app)
    assert "Failure rate: 8.79 × 10⁻⁹ per pulse. Chance of surviving 1,000,000 pulses: 99.1 %" in words(app)
    assert "48.3 % too low" in words(run(box(app, "observed_rate").set_value(1.7e-8)))
    assert "burst on its first flash" in words(run(box(app, "energy_j").set_value(700)))
    assert "so 0 was not taken" in words(run(box(app, "energy_j").set_value(0)))


def visit(app, **params):
    """Another link in the same session, which spares a new database."""
    app.query_params = params
    return run(app)


def test_only_the_open_tab_draws_and_the_full_model_keeps_its_warning():
    app = open_link("flashtube")
    for tab, charts in {"tornado": 1, "sweep": 1, "map": 1, "figures": 3, "circuit": 1, "working": 0}.items():
        visit(app, tab=tab, model="full", energy_j="700")
        assert (address(app)["tab"], len(app.get("plotly_chart")), len(app.error)) == (tab, charts, 0)
        assert BACKWARDS in words(app)


def test_messages():
    app = open_link("flashtube?rate_hz=200")
    assert "beyond the 320 W/cm²" in words(app)
    assert "two different inputs" in words(visit(app, tab="map", y="energy_j"))
    assert "burst or overheat everywhere" in words(visit(app, tab="sweep", sweep_from="900", sweep_to="9000"))
    assert "No input moves" in words(visit(app, tab="tornado", model="explosion"))
    assert "“Bore (mm)” (bore_mm) is “nan”" in words(visit(app, bore_mm="nan"))


def test_a_presets_datasheet_goes_when_its_size_is_changed():
    app = open_link("flashtube?max_energy_j=50")
    run(app.selectbox(key="flashtube:select:Tube").set_value("FXQ-1304-3"))
    assert (address(app)["bore_mm"], address(app)["impedance"]) == ("6", "16.2")
    assert "max_energy_j" not in address(app)
    run(box(app, "bore_mm").set_value(3))
    assert not {"impedance", "explosion_energy_j"} & set(address(app))


def test_an_uploaded_panel_goes_into_the_link_and_the_saved_design():
    app = open_link("flashtube?tab=panel")
    run(app.file_uploader[0].set_value(("scores.csv", SCORES, "text/csv")))
    assert "5.50 × 10⁻¹⁰ per pulse. A panel of one" in words(press(app, "Use the file"))
    for field in app.text_input:
        field.set_value("Pump A" if field.label == "Save as" else "Tester")
    press(app, "Save")
    store = open_store()
    (entry,) = store.entries(Query(("flashtube",), "Pump A"))
    assert store.load(entry.revision.id).settings.params["panel"] == address(app)["panel"] == "A%5F1:5-5-5-5-5-5-5-5"
    assert "with all 5 members" in words(press(app, "Back to the published"))


def test_a_file_of_designs_gives_a_table_whose_rows_open():
    app = open_link("flashtube?tab=designs")
    run(app.file_uploader[0].set_value(("designs.csv", DESIGNS, "text/csv")))
    assert "1 of 2 designs; 1 could not be used" in words(app)
    assert "<b>A</b> ✓ Pass Revised model 1.79e-08 55,900,000 7,760" in words(app)
    run(app.selectbox(key="flashtube:select:Open one of them").set_value(1))
    assert address(app)["energy_j"] == "40"

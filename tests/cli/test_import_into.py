import pytest

from tests.cli.kit import answer, lampcore, refusal
from tests.support_files import batches_csv, lumens, rounds_csv


@pytest.fixture
def file(tmp_path):
    def write(content, name="rack.csv"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


@pytest.fixture
def rack(file):
    return answer("import", file(rounds_csv(0, 5000)), "--declared", 20000)[0]["id"]


def test_a_round_is_added_once(file, rack, store):
    grown = file(rounds_csv(0, 6000))
    assert "-> L70(6k) = 23,800 h" in lampcore("import", grown, "--into", rack, "--dry-run").stdout
    results = [answer("import", grown, *more)[0] for more in (["--into", rack], ["--into", rack], [])]
    assert [(r["id"], r["revision"], r["readings"], r["outcome"]) for r in results] == [
        (rack, 2, 21, outcome) for outcome in ("revised", "unchanged", "unchanged")
    ]
    assert (results[0]["added"], store.load(rack).decay.details.declared_life_h) == (3, 20000)
    assert len(store.load(rack, 1).decay.readings) == 18


def test_a_grown_file_imported_by_itself_points_to_its_batch(file, rack):
    assert f"--into {rack}" in answer("import", file(rounds_csv(0, 6000)))[0]["warnings"][-1]


def test_what_needs_a_decision_is_refused_with_the_flag_that_makes_it(file, rack, store):
    assert "--convert" in refusal("import", file(rounds_csv(6000, 6000, percent=True)), "--into", rack)
    slipped = file(rounds_csv(6000, 6000, {("A1", 6000): "9504.9"}))
    assert "Lamp A1 at 6,000 h" in refusal("import", slipped, "--into", rack)
    assert "one file" in refusal("import", slipped, slipped, "--into", rack)
    assert "--into ID" in refusal("import", slipped, "--dry-run")
    assert "Nothing is stored" in refusal("import", slipped, "--into", "nobody")
    differing = file(rounds_csv(0, 6000, {("A1", 1000): "1025"}))
    assert "--changed keep" in refusal("import", differing, "--into", rack)
    assert store.load(rack).revision.number == 1
    assert answer("import", differing, "--into", rack, "--changed", "keep")[0]["changed"] == 1
    assert lumens("A1", 1000) in store.load(rack).decay.readings.flux


def test_the_right_batch_of_a_file_of_several_is_added(file, rack, store):
    answer("import", file(batches_csv({"Hot": 3e-5, "Cool": 1.5e-5}, 6000)), "--into", rack)
    assert store.load(rack).decay.readings.flux.min() == lumens("A2", 6000)
    assert "none is plainly" in refusal("import", file(batches_csv({"X": 3e-5, "Y": 4e-5}, 6000)), "--into", rack)


def test_overrides_are_named_in_the_reason(file, store):
    (saved,) = answer("import", file(rounds_csv(0, 6000, {("A1", 0): "x"})), "--set-cell", "C2=1040", "--decimal", ".")
    assert store.load(saved["id"]).revision.reason == "Imported; Read with decimal mark “.”; Cell C2 read as “1040”"


def test_flags_give_the_whole_claim_and_the_regime_to_the_batches_that_they_apply_to(store, tmp_path):
    flux, cycles = tmp_path / "flux.csv", tmp_path / "cycles.csv"
    flux.write_bytes(rounds_csv(0, 6000))
    cycles.write_bytes(b"lamp,cycles,failed\n1,9000,1\n2,10000,1\n3,14000,1\n")
    claim = ("--declared", 9000, "--declared-level", 80, "--declared-b", 10)
    saved = answer("import", flux, cycles, *claim, "--regime", "continuous", "--on-minutes", 5, "--off-minutes", 0.5)
    first, second = (store.load(each["id"]) for each in saved)
    assert (str(first.decay.details.claim), first.decay.details.regime) == ("L80B10 9,000 h", "continuous")
    details = second.switching.details
    assert (details.declared_b, details.on_minutes, details.off_minutes) == (10, 5, 0.5)
    assert first.revision.reason == "Imported"
    assert "below 100" in refusal("import", flux, "--declared-b", 100)

"""Tests to failure as labs log them. All data is synthetic."""

import pytest

from lampcore.core.errors import InputError
from lampcore.features.switching.model.rows import survived
from lampcore.readers import AmbiguousFileError, LifetimesFile, ReadOptions, read_any, read_lifetimes
from lampcore.readers.grid.sheets import open_source
from lampcore.readers.lifetimes.read import is_test_to_failure
from lampcore.readers.simple.pairs import read_pairs

#: For each lamp: when it was last seen working, and when it was found failed.
LOOKS = [(0, 2000), (2000, 4000), (2000, 4000), (4000, 6000), (6000, None)]
EXACT = [(5200, 5200), (6100, 6100), (8000, None)]
CENSORED = "Hours,{}\n100,1\n200,1\n300,1\n{},0\n500,0\n"


def read(text, **options):
    found = read_any(text.encode(), "Rack 4.csv", ReadOptions(**options))
    assert isinstance(found, LifetimesFile)
    return found


def lamps(batch):
    rows = batch.lifetimes
    ends = zip(survived(rows).tolist(), rows.time.tolist(), rows.failed, rows.count, strict=True)
    return sorted(
        ((seen, time if failed else None) for seen, time, failed, count in ends for _ in range(count)),
        key=lambda lamp: (lamp[0], lamp[1] or 1e99),
    )


@pytest.mark.parametrize(
    "text",
    [
        "hours,cumulative failures,still working\n0,0,5\n2000,1,4\n4000,3,2\n6000,4,1",
        "Inspection,Cycles,Total failed,Surviving\n1,2000,1,4\n2,4000,3,2\n3,6000,4,1",
        "cycles,still working\n0,5\n2000,4\n4000,2\n6000,1",
        "hours,failures,still working\n2000,1,4\n4000,2,2\n6000,1,1",
        "Inspection time (h),Failures,Suspended\n2000,1,0\n4000,2,0\n6000,1,1",
        "Lamps tested:,5\n\nhours,cumulative failures\n2000,1\n4000,3\n6000,4",
        "lower (h),upper (h),count\n0,2000,1\n2000,4000,2\n4000,6000,1\n6000,,1",
        "From (kh),To (kh),Failures\n0,2,1\n2,4,2\n4,6,1\n6,inf,1",
        "From (h),To,Failed,Censored\n0,2000,1,0\n2000,4000,2,0\n4000,6000,1,1",
        "Start,End,Frequency\n*,2000,1\n2000,4000,2\n4000,6000,1\n6000,*,1",
        "von (h);bis (h);Anzahl\n0;2.000;1\n2.000;4.000;2\n4.000;6.000;1\n6.000;-;1",
        "Lamp,Last seen working (cycles),Found failed\nE,6000,\nA,,2000\nB,2000,4000\nC,2000,4000\nD,4000,6000",
        "Lamp,Found dead at,Last OK (h)\nA,2000,0\nB,4000,2000\nC,4000,2000\nD,6000,4000\nE,still running,6000",
        "left,right,event\n,2000,left\n2000,4000,interval\n2000,4000,interval\n4000,6000,interval\n6000,,right",
        "lower,upper,censoring,count\n2000,,Left,1\n2000,4000,Interval,2\n4000,6000,Interval,1\n6000,6000,Right,1",
        "lamp,cycles,failed,count,last seen working\na,2000,1,1,0\nb,4000,1,2,2000\nc,6000,1,1,4000\nd,6000,0,1,",
        "lamp,cycles\nA,<2000\nB,2000-4000\nC,2000 to 4000\nD,4000–6000\nE,>6000",
        "Lamp,A,B,C,D,E\nLast seen (h),0,2000,2000,4000,6000\nFound failed (h),2000,4000,4000,6000,",
        "Cycles,C1,C2,C3,C4,C5\n2000,out,ok,ok,ok,ok\n4000,,failed,failed,ok,ok\n6000,,failed,,failed,ok",
        "Lamp,2000 h,4000 h,6000 h\nA,dead,,\nB,ok,dead,\nC,ok,dead,dead\nD,ok,ok,dead\nE,ok,ok,ok",
    ],
)
def test_failures_between_looks(text):
    assert [lamps(batch) for batch in read(text + "\n").batches] == [LOOKS]


def test_flux_readings_that_end_in_failures_are_no_log_of_looks():
    text = "Hours,L1,L2,L3\n0,1000,990,980\n1000,950,940,930\n2000,failed,failed,failed\n3000,failed,failed,failed\n"
    assert not is_test_to_failure(open_source(text.encode(), "a.csv", ReadOptions()).value)


def test_a_batch_called_mean_is_no_heading_of_lamps_across():
    (batch,) = read("batch,mean life (h),declared life (h),on time (min)\nMean,6579,6000,180\n").batches
    assert (batch.details.unit, batch.details.mean) == ("hours", 6579)


def test_a_log_in_which_nothing_has_failed_yet():
    (batch,) = read("Lamp,Last seen working (cycles),Found failed (cycles)\nA,720,\nB,720,\n").batches
    assert lamps(batch) == [(720, None)] * 2


@pytest.mark.parametrize(
    "text",
    [
        "Lamp,Kilocycles,Failed\n1,5.2,1\n2,6.1,1\n3,8,0",
        "Lamp;Zyklen (x 1.000);Ausfall\n1;5,2;1\n2;6,1;1\n3;8;0",
        "Lamp,Cycles (10^3),Failed\n1,5.2,1\n2,6.1,1\n3,8,0",
        "Lamp,Cycles ('000),Failed\n1,5.2,1\n2,6.1,1\n3,8,0",
        "Lamp,cycles_x100,Failed\n1,52,1\n2,61,1\n3,80,0",
        "Lamp,Hours (x10000),Failed\n1,0.52,1\n2,0.61,1\n3,0.8,0",
        "Lamp,Megacycles,Failed\n1,0.0052,1\n2,0.0061,1\n3,0.008,0",
        "Lamp,Life (kh),Failed\n1,5.2,1\n2,6.1,1\n3,8,0",
        "cycles,mode\n5200,Cathode\n6100,Ballast\n8000,Censored",
        "Cause,hours\nMode 1,5200\nMode 2,6100\nRemoved,8000",
        "cycles,Failure mode\n5200,C\n6100,Ballast\n8000,none",
        "cycles,cause\n5200,Cathode\n6100,Ballast\n8000,",
        "hours,CNSR\n5200,0\n6100,0\n8000,1",
        "hours,cens\n5200,0\n6100,0\n8000,1",
        "lamp,hours,failed,initial flux (lm)\nA,5200,1,980\nB,6100,1,990\nC,8000,0,1000",
        "Declared life,6000\n\nLamp,L1,L2,L3\nCycles,5200,6100,8000\nFailed,1,1,0",
        "Lamp,1,2,3\nHours to failure,5200,6100,>8000",
        "cycles,failures,suspended\n5200,1,0\n6100,1,0\n8000,0,1",
    ],
)
def test_multiples_causes_and_lamps_across(text):
    assert [lamps(batch) for batch in read(text + "\n").batches] == [EXACT]


def test_censored_is_asked_where_the_zeros_share_the_last_time():
    text = CENSORED.format("Censored", 500)
    with pytest.raises(AmbiguousFileError, match="1 probably means failed") as asked:
        read(text)
    for answer, failures in (("failed", 3), ("running", 2)):
        settled = read_lifetimes(text.encode(), "a.csv", asked.value.settle(ReadOptions(), answer))
        assert settled.batches[0].lifetimes.failed.sum() == failures
    for heading in ("CNSR", "Censored (1 = yes)"):
        assert read(CENSORED.format(heading, 500)).batches[0].lifetimes.failed.sum() == 2


def test_censored_ones_that_come_earlier_are_a_warning_or_a_question_on_the_page():
    text = CENSORED.format("Censored", 400)
    assert "mostly end earlier" in read(text).batches[0].reading_notes[0].text
    with pytest.raises(AmbiguousFileError):
        read(text, asks=True)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("volts", "220", "260"),
        ("Supply (V)", "230", "240"),
        ("Ambient (°C)", "25", "45"),
        ("Stress", "low", "high"),
        ("Humidity (%)", "40", "85"),
        ("On time (s)", "60", "300"),
    ],
)
@pytest.mark.parametrize("lamp", ["", "lamp,"])
def test_a_condition_splits_batches(heading, first, second, lamp):
    rows = [(value, at) for value in (first, second) for at in (1, 2, 3)]
    lines = [f"{f'L{at},' if lamp else ''}{value},{1000 * at},1" for value, at in rows]
    batches = read("\n".join([f"{lamp}{heading},hours,failed", *lines, ""])).batches
    assert [len(batch.lifetimes) for batch in batches] == [3, 3] and batches[0].name != batches[1].name


def test_a_measured_voltage_does_not_split():
    assert len(read("hours,failed,volts\n100,1,229.6\n200,1,230.4\n300,1,231.2\n400,1,229.9\n").batches) == 1


@pytest.mark.parametrize(
    ("above", "regime"),
    [
        ("Regime: 5 min on / 10 min off", (5, 10)),
        ("On: 5 min Off: 10 min", (5, 10)),
        ("On time (s),30\nOff time (s),270", (0.5, 4.5)),
        ("Cycle (on/off): 5/10 min", (5, 10)),
        ("Schaltzyklus: 2 h 45 min ein / 15 min aus", (165, 15)),
        ("Checked after 20 h on the rack", (None, None)),
    ],
)
def test_the_regime_is_read_from_the_heading(above, regime):
    details = read(f"{above}\n\nlamp,cycles,failed\nA,5200,1\nB,6100,1\n").batches[0].details
    assert (details.on_minutes, details.off_minutes) == regime


def test_hours_and_starts_state_the_regime():
    found = read("lamp,hours,starts,failed\nA,500,6000,1\nB,600,7200,1\n")
    assert (found.batches[0].details.unit, found.batches[0].details.on_minutes) == ("cycles", 5)
    assert "includes the time off" in found.warnings[0]
    mixed = read("lamp,hours,starts,failed\nA,500,6000,1\nB,6000,2000,1\n")
    assert mixed.batches[0].details.on_minutes is None and "different minutes on" in mixed.warnings[0]


def test_a_blank_lamp_leaves_the_standard_regime_its_hours():
    (batch,) = read("lamp,hours,starts,failed\nL1,,,\nL2,6000,2000,1\nL3,9000,3000,1\n").batches
    assert batch.details.unit == "hours" and lamps(batch) == [(0, None), (6000, 6000), (9000, 9000)]


def test_pairs_take_any_two_regimes():
    text = "batch,mean life (h),kilocycles,minutes on,life test: minutes on\nA,6000,8,5,120\n"
    (pair,) = read_pairs(text.encode(), "p.csv").pairs
    assert pair.hours_per_start == pytest.approx((6000 - 8000 / 12) / (8000 - 3000))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lamp,last seen (h),found failed (h)\nA,3000,2000", "last seen working before it is found"),
        ("lamp,last seen (h),found failed (h)\nA,1000,2000\nB,soon,2000", '"soon" in row 3, column B'),
        ("lamp,last seen (h),found failed (h),failed\nA,1000,2000,0", "disagree"),
        ("hours,event\n1000,interval\n2000,right", "both ends"),
        ("hours,cumulative failures,still working\n1000,3,7\n2000,2,8", "row 3, column B"),
        ("hours,surviving (%)\n0,100\n1000,80", "numbers of lamps"),
        ("hours,still working\n1000,8\n2000,5", "row at 0 hours"),
        ("Cycles,C1,C2\n(n),-,-\n100,failed,ok\n200,failed,ok", "each say whether"),
        ("hours,xyz\n5200,7\n6100,9", "Nothing says"),
        ("hours,Survival (%)\n0,100\n6100,90", "Nothing says|numbers of lamps"),
        ("Lamp,A,B,C\nCycles,5200,6100,many\nFailed,1,1,0", '"many" in row 2, column D'),
        ("Cycles,C1,C2\n100,ok,ok\n200,failed,ok\n300,ok,ok", "C1 is out at 200 but working at 300"),
    ],
)
def test_refusals_name_the_cause_and_never_speak_of_flux(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read_lifetimes(f"{text}\n".encode(), "a.csv")
    assert "flux" not in str(refusal.value)


def test_a_row_of_counts_is_no_list_of_lamps():
    (batch,) = read("Hours:,5000,9000,13000\nFailures:,1,2,3\nSuspended:,0,0,4\n").batches
    assert batch.lifetimes.count[batch.lifetimes.failed].tolist() == [1, 2, 3]


def test_a_lamp_of_one_batch_is_not_missing_from_the_other():
    batches = read("Lamp,Cycles A,Cycles B\n1,5200,\n2,6100,\n3,,7000\n4,,8000\n").batches
    assert [batch.lifetimes.time.tolist() for batch in batches] == [[5200, 6100], [7000, 8000]]

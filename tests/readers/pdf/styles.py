"""The same three synthetic tests of product SY-3030, as ten labs might print them."""

import random

import numpy as np

from tests.readers.pdf.support import BREAK, HOURS, TESTS, content_of, placed, rows, span, table, text, typed, typeset

ALL = ("Average", "Median", "Std. dev.", "Minimum", "Maximum")
WITH_UNIT = [f"{hour} h" for hour in HOURS]
DOTS = "#box(width: 1fr, repeat[.])"
BARE = [str(hour) for hour in HOURS]


def _with_initial(test, **how):
    return rows(np.column_stack([test.initial, test.percent]), **how)


def sections():
    """Contents, limits, a summary with alpha and B, and three tables to a condition, running over page breaks."""
    parts = [text("IES LM-80-15 test report"), text("Manufacturer: Synthetic Lighting"), text("Part No.: SY-3030")]
    parts += [f"Data set {n}, {t.temp_c}°C, 350mA (Lumen Maintenance) {DOTS} 3\n\n" for n, t in enumerate(TESTS, 1)]
    limits = [[str(n), f">{t.temp_c - 2}°C", f">{t.temp_c - 5}°C", "350mA"] for n, t in enumerate(TESTS, 1)]
    fits = [[str(n), "12", "6000", f"{t.fit[0]:.3E}", f"{t.fit[1]:.3f}", ">33000"] for n, t in enumerate(TESTS, 1)]
    means = [[str(n), *(f"{value:.2f}%" for value in t.percent.mean(axis=0))] for n, t in enumerate(TESTS, 1)]
    parts += [BREAK, table([["Data Set", "Ts", "Ta", "Current"]], limits), text("Summary")]
    parts += [table([["Data Set", "Sample size", "Duration", "α", "β", "Reported L70"]], fits)]
    parts += [text("Average lumen maintenance"), table([["Data Set", *WITH_UNIT]], means), BREAK]
    for n, test in enumerate(TESTS, 1):
        title = f"3.{n} Data Set {n}, {test.temp_c}°C, 350mA"
        head = [[span("No.", 1, 2), "Φ(lm)", span("Lumen Maintenance (%)", 6)], ["0hr(Initial)", *WITH_UNIT]]
        parts += [text(f"{title} (Lumen Maintenance)"), table(head, _with_initial(test, tallies=ALL))]
        head = [[span("No.", 1, 2), span("Forward Voltage (V)", 6)], WITH_UNIT]
        parts += [text(f"{title} (Forward Voltage)"), table(head, rows(test.volts, 3, tallies=ALL))]
        head = [
            [span("No.", 1, 2), "u'", "v'", span("Chromaticity Shift (Δu'v')", 6)],
            [span("0hr(Initial)", 2), *WITH_UNIT],
        ]
        colour = np.column_stack([np.full(12, 0.2591), np.full(12, 0.5238), test.shift])
        parts += [text(f"{title} (Chromaticity Shift)"), table(head, rows(colour, 4, tallies=ALL))]
    return typeset(*parts)


def german():
    """Landscape, lumens throughout, decimal commas, thousands with spaces, right-aligned under left-aligned hours."""
    parts = [text("Prüfbericht nach LM-80"), table([], [["Artikelnummer", "SY-3030"], ["Prüfer", "Labor 2"]], "left")]
    for test in TESTS:
        body = rows(test.lumens, 1, "P-{:02}", ("Mittelwert",))
        body = [
            [row[0], *(f"{float(cell):,.1f}".replace(",", " ").replace(".", ",") for cell in row[1:])] for row in body
        ]
        head = [["Prüfling", *(f"{hour:,} h".replace(",", " ") for hour in (0, *HOURS))]]
        details = [f"Gehäusetemperatur: {test.temp_c} °C ± 2 °C", "Umgebungstemperatur: 25 °C", "Betriebsstrom: 0,35 A"]
        parts += [BREAK, *map(text, details), text("Lichtstrom in lm")]
        parts += [
            table(
                head, body, "(x, y) => if y == 0 or x == 0 { left } else { right }", more="inset: (x: 14pt, y: 4pt), "
            )
        ]
    return typeset(*parts, page="flipped: true")


def lamps_across():
    """Hours down the side, lamps numbered across, and the condition once for a section of two tables."""
    parts = [text("LM-80 report"), text("Model: SY-3030"), text("Drive current: 350 mA")]
    for test in TESTS:
        parts += [BREAK, text(f"Results at Ts = {test.temp_c} °C")]
        flux = np.column_stack([np.ones(12), test.percent / 100])
        for title, values, hours in (("Normalized flux", flux, ["0", *BARE]), ("Delta u'v'", test.shift, BARE)):
            head, *body = zip(["Hours", *hours], *rows(values, 4, tallies=("Mean",)), strict=True)
            parts += [text(title), table([head], body, "right")]
    return typeset(*parts, page="flipped: true")


def split_hours():
    """The hours in two tables, captions below them, bare hours over a row of units, and the fit in columns."""
    parts = [text("Lumen maintenance test to LM-80"), text("Product: SY-3030")]
    fit = [["Case temperature", *(f"{t.temp_c} °C" for t in TESTS)], ["Drive current", *["350 mA"] * 3]]
    fit += [["α", *(f"[{t.fit[0] * 1e6:.3f}×10#super(typographic: false)[-6]]" for t in TESTS)]]
    parts += [table([], [*fit, ["B", *(f"{t.fit[1]:.4f}" for t in TESTS)]])]
    for n, test in enumerate(TESTS):
        parts.append(BREAK)
        for at, hours in enumerate((slice(0, 3), slice(3, 6))):
            head = [["Sample", *BARE[hours]], ["", "hrs", "hrs", "hrs"]]
            parts.append(table(head, rows(test.percent[:, hours], name="S{:02}")))
            parts.append(text(f"Table {2 * n + at + 1}: Luminous flux (%), {test.temp_c} °C, 350 mA"))
    return typeset(*parts)


def small_pages():
    """Tables that run on to the next page with no headings, under a block of details with measured temperatures."""
    parts = [text("LM-80 data"), text("P/N: SY-3030")]
    for test in TESTS:
        details = [
            ["Nominal case temperature", f"{test.temp_c} °C", "Drive current", "350 mA"],
            ["Actual case temperature", f"{test.temp_c + 0.7} °C", "Air temperature", f"{test.temp_c - 8.2} °C"],
        ]
        head = [["", span("Initial", 2), span("Lumen maintenance (%)", 6)], ["Lamp #", "LF (lm)", "VF (V)", *BARE]]
        body = rows(np.column_stack([test.initial, test.volts[:, 0], test.percent]), tallies=("Mean", "Median", "σ"))
        parts += [BREAK, table([], details, "left"), table(head, body, repeat=False)]
    return typeset(*parts, page="height: 9cm, margin: 1.4cm")


def turned():
    """Tables turned on upright pages under a watermark, with flux and colour side by side."""
    parts = [text("LM-80 report"), text("Part number: SY-3030")]
    for angle, test in zip((-90, 90, -90), TESTS, strict=True):
        head = [["", span("Lumen maintenance (%)", 6), span("Colour shift", 6)], ["Unit", *WITH_UNIT, *WITH_UNIT]]
        body = [a + b[1:] for a, b in zip(rows(test.percent), rows(test.shift, 4), strict=True)]
        inner = text(f"Tc {test.temp_c} °C, If 350 mA") + table(head, body)
        parts += [BREAK, f"#rotate({angle}deg, reflow: true)[{inner}]\n"]
    return typeset(*parts, page="background: rotate(40deg, text(60pt, gray)[COPY 2031])")


def letter_by_letter():
    """Every letter placed alone and in random order, on pages that are shown turned."""
    pages = [[(30, 0, "LM-80 report"), (30, 20, "Part number: SY-3030")]]
    for test in TESTS:
        title = f"Lumen maintenance at {test.temp_c}°C and 350 mA"
        pages.append(typed([title, ["LED", "0 h", *WITH_UNIT], *_with_initial(test)]))
    letters = [
        [(x + 6 * at, y, letter) for x, y, words in page for at, letter in enumerate(words) if letter != " "]
        for page in pages
    ]
    for page in letters:
        random.Random(1).shuffle(page)
    return placed([b"0 1 -1 0 842 0 cm " + content_of(page) for page in letters], b"/Rotate 90")


def by_quantity():
    """Data sets that are only numbered. All tables of lumens come first, then per cent, then relative voltage."""
    sets = [[str(n), str(t.temp_c), "350", "12"] for n, t in enumerate(TESTS, 1)]
    parts = [text("LM-80-20 report"), text("Model number: SY-3030")]
    parts += [table([["Data set", "Case temperature (°C)", "Current (mA)", "Units"]], sets)]
    for title, values, digits in (
        ("Luminous flux [lm]", lambda t: t.lumens, 1),
        ("Lumen maintenance [%]", lambda t: np.column_stack([np.full(12, 100), t.percent]), 2),
        ("Relative forward voltage [%]", lambda t: np.column_stack([np.full(12, 100), t.volts / 0.031]), 1),
    ):
        parts.append(BREAK)
        for n, test in enumerate(TESTS, 1):
            parts += [
                text(f"Data set {n}"),
                text(title),
                table([["LED No.", "0 h", *WITH_UNIT]], rows(values(test), digits)),
            ]
    return typeset(*parts)


def one_table():
    """All conditions in one table, with a column for the temperature, and alpha and B at the end of each row."""
    body = []
    for n, test in enumerate(TESTS):
        own = rows(test.percent / 100, 4, tallies=("ave",), first=12 * n + 1)
        body += [[row[0], f"{test.temp_c}", *row[1:], f"{test.fit[0]:.3e}", f"{test.fit[1]:.4f}"] for row in own]
    head = [["DUT", "Ts (°C)", *(f"{hour}hrs" for hour in HOURS), "alpha", "B"]]
    return typeset(text("LM-80, part number: SY-3030"), text("Normalized flux at 350 mA"), table(head, body))


def two_under_each_hour():
    """Lumens and per cent in turns under each hour."""
    parts = [text("LM-80 report"), text("Part number: SY-3030")]
    for test in TESTS:
        values = np.column_stack([test.initial, np.dstack([test.lumens[:, 1:], test.percent]).reshape(12, -1)])
        head = [["Sample", "0 h", *(span(hour, 2) for hour in WITH_UNIT)], ["", "lm", *["lm", "%"] * 6]]
        parts += [BREAK, text(f"Luminous flux, {test.temp_c} °C, 350 mA"), table(head, rows(values))]
    return typeset(*parts, page="flipped: true")


STYLES = {
    style.__name__: style
    for style in (
        sections, german, lamps_across, split_hours, small_pages, turned, letter_by_letter, by_quantity, one_table,
        two_under_each_hour,
    )
}  # fmt: skip

"""Reading synthetic PDF reports, and workbooks with one stray cell: CPU time and peak memory."""

import contextlib

import numpy as np

from lampcore.core.errors import InputError
from lampcore.readers import read_decay
from lampcore.readers.grid.limits import MAX_PAGES
from tests.benchmarks.reading import cpu_s, peak_mb
from tests.readers.grid.test_workbook import FAR_IN_ODS, far_xlsx, ods, xls
from tests.readers.pdf.support import placed, rows, typed

HOURS = np.arange(1, 11) * 1000


def report(pages):
    """A table of 25 lamps and 10 rounds on each page: flux, voltage and colour in turn."""
    rng = np.random.default_rng(1)
    printed = []
    for page in range(pages):
        scatter = rng.normal(1, 0.1, (25, 1))
        title, values, digits = (
            ("Lumen maintenance (%)", 100 * np.exp(-5e-6 * scatter * HOURS), 2),
            ("Forward voltage (V)", 3 + 1e-6 * scatter * HOURS, 3),
            ("Chromaticity shift", 2e-7 * scatter * HOURS, 4),
        )[page % 3]
        head = ["No.", *(f"{hour} h" for hour in HOURS)]
        body = rows(values, digits, tallies=("Avg.", "Med.", "St dev", "Min.", "Max."))
        printed.append(typed([f"Data set {page // 3 + 1}, 85 °C, {100 + page // 3 * 50} mA: {title}", head, *body]))
    return placed(printed)


def refused(data):
    with contextlib.suppress(InputError):
        read_decay(data, "report.pdf")


def main():
    for title, data in (
        ("A report of 20 pages", report(20)),
        (f"A report of {MAX_PAGES} pages", report(MAX_PAGES)),
        ("xlsx with a cell at CA1048576", far_xlsx(["CA1048576"])),
        ("ods with a cell in column CA, a million rows down", ods(FAR_IN_ODS)),
        ("xls with a cell at IV65536", xls(65535, 255)),
    ):
        print(f"{title}: {cpu_s(read_decay, data, 'file'):.2f} s, {peak_mb(data):.0f} MB", flush=True)
    print(f"Refusing 5,000 pages: {cpu_s(refused, placed([[]] * 5000)):.3f} s")


if __name__ == "__main__":
    main()

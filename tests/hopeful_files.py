"""Synthetic files in the layouts that labs keep, for ten lamps that fade exponentially or run until they fail."""

HOURS = range(0, 6001, 1000)
NAMES = [f"L{number:02}" for number in range(1, 11)]


def flux(life_h=30_000):
    """Each lamp's readings, as texts. The lamps' own L70 lie within 5 % of `life_h`."""
    return [[f"{(800 + 3 * n) * 0.7 ** (h / (life_h * (0.955 + 0.01 * n))):.1f}" for h in HOURS] for n in range(10)]


def written(form, since_h=6000, lamps=6):
    """With the later readings of the first lamps put through a format such as `{}*`."""
    return [
        [form.format(cell) if n < lamps and h >= since_h else cell for h, cell in zip(HOURS, own, strict=True)]
        for n, own in enumerate(flux())
    ]


def scaled(factor, lamps, hours, life_h=21_000):
    """With some readings of the first lamps multiplied."""
    return [
        [f"{float(cell) * (factor if n < lamps and h in hours else 1):.1f}" for h, cell in zip(HOURS, own, strict=True)]
        for n, own in enumerate(flux(life_h))
    ]


def copied(lamps, life_h):
    """With the first lamps' readings at 3,000 h carried forward."""
    return [own[:4] + own[3:4] * 3 if n < lamps else own for n, own in enumerate(flux(life_h))]


def shares(life_h, write):
    """Each reading's share of the initial one, as `write` gives it."""
    return [[write(float(cell) / float(own[0])) for cell in own] for own in flux(life_h)]


def text(rows, above="", below="", separator=","):
    body = "".join(separator.join(map(str, row)) + "\n" for row in rows)
    return f"{above}\n{body.replace('.', ',') if separator == ';' else body}{below}\n".lstrip("\n")


def down(lamps=None, head="Hours", names=NAMES, row=None, **more):
    """A column for each lamp, and perhaps a further `row`."""
    rounds = zip(HOURS, *(lamps or flux()), strict=True)
    return text([[head, *names], *rounds, *([row] if row else [])], **more)


def across(column=None, cells=(), lamps=None, **more):
    """A column for each round, and perhaps a further `column` whose first `cells` are filled."""
    rows = [
        ["Lamp", *(f"{h} h" for h in HOURS)],
        *([name, *own] for name, own in zip(NAMES, lamps or flux(), strict=True)),
    ]
    last = [column, *cells, *[""] * 10]
    return text([[*row, cell] if column else row for row, cell in zip(rows, last, strict=False)], **more)


def long(column=None, cell=None, lamps=None, head="Flux (lm)", **more):
    """A row for each reading. `cell` gives the further `column` from the lamp's index and the hour."""
    rows = [
        [NAMES[n], h, value, *([cell(n, h)] if column else [])]
        for n, own in enumerate(lamps or flux())
        for h, value in zip(HOURS, own, strict=True)
    ]
    return text([["Lamp", "Hours", head, *([column] if column else [])], *rows], **more)


def averaged(factor=lambda h: 0.7 ** (h / 30_000), head="Maintenance (%)", **more):
    return text([["Hours", head], *([h, f"{100 * factor(h):.2f}"] for h in HOURS)], **more)


def lives(cells, head=("Lamp", "Cycles to failure"), **more):
    """A test to failure, from one cell or a tuple of cells for each lamp."""
    rows = [[f"C{n}", *(own if isinstance(own, tuple) else [own])] for n, own in enumerate(cells, 1)]
    return text([head, *rows], **more)


def ticks(dead, third="ok"):
    """Ten lamps that are looked at every 2,000 cycles. `third` is the third lamp's second tick."""
    rows = [[f"C{n}", *("ok" if look <= n % 4 else dead for look in range(7))] for n in range(10)]
    rows[2][2] = third
    return text([["Lamp", *(f"{cycles} cycles" for cycles in range(2000, 14_001, 2000))], *rows])

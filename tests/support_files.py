"""Small synthetic files of a test that grows."""

import numpy as np

from lampcore.readers import NO_OPTIONS
from lampcore.records.incoming.importing import ImportChoices, propose, save_proposals
from lampcore.records.incoming.uploads import read_upload
from lampcore.store import Source

INITIAL_LM = {"A1": 1040.0, "A2": 987.0, "A3": 1012.0}


def lumens(lamp, hours, alpha_per_h=1.5e-5):
    """An exact exponential, so that L70 is ln(1 / 0.7) / alpha: 23,778 h at the default."""
    return round(INITIAL_LM[lamp] * float(np.exp(-alpha_per_h * hours)), 6)


def rounds_csv(first_h, last_h, changed=None, percent=False, alpha_per_h=1.5e-5):
    """A long list with a round every 1,000 h. `changed` replaces the cells of some (lamp, hours)."""
    lines = [f"lamp,hours,flux ({'%' if percent else 'lm'})"]
    for hours in range(first_h, last_h + 1, 1000):
        for lamp, initial in INITIAL_LM.items():
            value = lumens(lamp, hours, alpha_per_h) * (100 / initial if percent else 1)
            lines.append(f"{lamp},{hours},{(changed or {}).get((lamp, hours), f'{value:.6f}')}")
    return "\n".join([*lines, ""]).encode()


def batches_csv(alphas_per_h, last_h):
    """One file with a batch for each name."""
    lines = ["batch,lamp,hours,flux (lm)"]
    for name, alpha_per_h in alphas_per_h.items():
        lines += [f"{name},{row}" for row in rounds_csv(0, last_h, alpha_per_h=alpha_per_h).decode().splitlines()[1:]]
    return "\n".join([*lines, ""]).encode()


def incoming(content, name="rack.csv", options=NO_OPTIONS):
    return read_upload(Source(name, content), options).batches[0]


def imported(store, content, name="rack.csv", base=None, **wishes):
    """The record after importing a file, or adding it to `base`."""
    (saved,) = save_proposals(store, [propose(incoming(content, name), ImportChoices(**wishes), base)], "Tester")
    return store.load(saved.revision.id)

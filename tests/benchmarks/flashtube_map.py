"""A 100 x 100 flashtube map with its limit lines, against the 50 ms target and against one design at a time."""

import statistics
import time
from dataclasses import replace

from lampcore.features.flashtube.model.boundaries import boundaries
from lampcore.features.flashtube.model.operation import operate
from lampcore.features.flashtube.model.presets import design_from
from lampcore.features.flashtube.model.sensitivity import axis, heat_map, tornado

TARGET_MS = 50
DESIGN = design_from({"energy_j": 100, "pulse_us": 200, "rate_hz": 5, "model": "full"}, "FXQ-1302-3")


def cpu_ms(work, repeats=20):
    """The median of five timings, each of several calls because some clocks tick only every 16 ms."""
    timings = []
    for _ in range(5):
        start = time.process_time()
        for _ in range(repeats):
            work()
        timings.append(1000 * (time.process_time() - start) / repeats)
    return statistics.median(timings)


def main():
    x, y = axis(DESIGN, "energy_j"), axis(DESIGN, "bore_mm")
    map_ms = cpu_ms(lambda: boundaries(heat_map(DESIGN, x, y)))
    row_ms = cpu_ms(lambda: [operate(replace(DESIGN, energy_j=energy_j)) for energy_j in x.values], 2)
    print(f"100 x 100 map with limits: {map_ms:.1f} ms of CPU, {map_ms / TARGET_MS:.2f} of the {TARGET_MS} ms target")
    print(
        f"One design at a time (one row, times 100): {100 * row_ms:,.0f} ms, {100 * row_ms / map_ms:,.0f} times as long"
    )
    print(f"Tornado: {cpu_ms(lambda: tornado(DESIGN)):.1f} ms")


if __name__ == "__main__":
    main()

"""The tabs of the Flashtube page, by their values in the link."""

from lampcore.ui.flashtube import files, results, sensitivity

TABS = {
    "models": ("Models", results.models_tab),
    "tornado": ("Tornado", sensitivity.tornado_tab),
    "sweep": ("Sweep", sensitivity.sweep_tab),
    "map": ("Map", sensitivity.map_tab),
    "figures": ("Paper's figures", sensitivity.figures_tab),
    "circuit": ("Circuit", results.circuit_tab),
    "panel": ("Expert panel", files.panel_tab),
    "designs": ("Many designs", files.designs_tab),
    "working": ("Working", results.working_tab),
}
LABELS = {name: label for name, (label, _) in TABS.items()} | {"record": "Record"}

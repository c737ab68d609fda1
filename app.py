"""The dashboard: `streamlit run app.py`, or `lampcore serve`."""

from lampcore.ui.shell import run_dashboard

run_dashboard()

"""Widgets that pages share: the only part of lampcore that imports Streamlit."""

"""Result -> Plotly figure."""

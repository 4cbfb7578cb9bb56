"""Plotly figures from results. A study's module is named by its key and offers `main_chart(result, baseline)`."""

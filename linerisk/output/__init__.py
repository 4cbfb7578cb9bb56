"""Results as text, HTML and spreadsheets, in which users' text stays text."""

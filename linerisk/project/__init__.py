"""A project, its file and its history. Nothing here needs Streamlit."""

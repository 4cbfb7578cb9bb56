"""The search for uprating options: works that let the line carry a required power."""

"""The pieces that pages are laid out from. Input widgets read and write the scenario by dotted path."""

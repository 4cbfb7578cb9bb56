"""This package reads every uploaded table, however a spreadsheet program saved it."""

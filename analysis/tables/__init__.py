"""One reader for every uploaded table, however a spreadsheet saved it."""

"""Reading notes by their codes."""


def codes(notes):
    return {note.code for note in notes}


def warning_codes(notes):
    return {note.code for note in notes if note.is_warning}


def with_code(code, notes):
    (note,) = (note for note in notes if note.code == code)
    return note


def text_of(notes):
    return " ".join(note.text for note in notes)

"""Running a fleet, for its page and its command alike."""

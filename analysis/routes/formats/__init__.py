"""One small reader for each format. None follows a link or opens a path."""

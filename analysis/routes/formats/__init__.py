"""Each route format has one small reader. No reader follows a link or opens a path."""

"""What a shared server adds: saved drafts, shared links and sign-in."""

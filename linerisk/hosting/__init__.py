"""This package holds what a shared server adds: saved drafts, shared links, sign-in and fleet jobs."""

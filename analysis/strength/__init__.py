"""The strength of real towers, from prototype tests and bar by bar (Menezes 1988, chapter 3)."""

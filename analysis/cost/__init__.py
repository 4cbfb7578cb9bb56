"""Life-cycle cost (Menezes 1988, section 1.4; Azevedo 2007, eqs. 4.48 and 4.49)."""

"""The risk that switching surges flash over the air gaps of a line's towers."""

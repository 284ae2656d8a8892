"""Plastic collapse and shakedown of plane frames, by the static theorems."""

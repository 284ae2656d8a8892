"""From a response to utilisations. Each check is written once, and every job takes it from here."""

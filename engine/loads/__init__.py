"""From loads as they are stated to forces on members and joints, and their combinations."""

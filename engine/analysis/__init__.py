"""From element families to one stiffness, one response, and its derivatives."""

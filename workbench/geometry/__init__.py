"""From the user's lines to joints and bars, and the way back."""

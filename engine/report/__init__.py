"""One self-contained HTML page to hand over."""

"""What Kingpost draws in the 3D view."""

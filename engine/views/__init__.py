"""Results as figures and tables, for the 3D view and the report alike."""

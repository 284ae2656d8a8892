"""Section shapes, their properties, and the catalogues of those that can be bought."""

"""From grids of cells to records under the standard column names."""

FROM triangle_cells;

SET preserve_insertion_order = true;

CREATE VIEW rows_in_force AS
FROM in_force;

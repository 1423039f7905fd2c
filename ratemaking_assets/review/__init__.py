"""Finding and reading review folders: tables, settings and selections."""

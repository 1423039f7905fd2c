"""New review folders: blank, copied from an example, or rolled forward from the last review."""

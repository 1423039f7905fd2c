"""Results for people: tables, documents and answers."""

"""Results as people read them: sentences, tables, figures and map data."""

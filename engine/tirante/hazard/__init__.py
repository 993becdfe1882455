"""How hard the ground shakes under each row of a stock."""

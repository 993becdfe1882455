"""From ISTAT's 2011 census to a stock (Zuccaro et al. 2021, section 2.1)."""

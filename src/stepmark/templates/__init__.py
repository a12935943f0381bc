"""Exercise and exam files: their schemas, their loader and the built-in library."""

"""Results across many pairs."""

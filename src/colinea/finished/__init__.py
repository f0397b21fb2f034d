"""A finished pair, read back from its folder."""

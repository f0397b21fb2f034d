"""Files as such: opening, decoding, atomic writing, and the stored form of tables."""

"""What the differences of a finished pair do to the reference's genes."""

"""For each quantity, the formula that the precision loop is given. Their arguments are typed values."""

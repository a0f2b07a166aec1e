"""The table of quantities that feeds the library, the commands and the comparer."""

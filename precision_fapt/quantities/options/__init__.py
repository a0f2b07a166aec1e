"""The options: the record of each, and the readers that make typed, frozen arguments of them."""

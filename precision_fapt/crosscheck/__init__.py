"""Reading other codes' tables, grading them and naming the slip."""

"""What an image or a sum comes to in a code with one of the usual faults, which no option of ours states."""

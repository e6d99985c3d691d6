"""`field-unit static`: the commands that log, edit and list static sessions."""

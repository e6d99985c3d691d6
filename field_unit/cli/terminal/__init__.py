"""What every command shows in a terminal: results, tables, errors and progress."""

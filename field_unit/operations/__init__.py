"""What a user asks for, written once for the command line and the page."""

"""The delay of a signal in the neutral atmosphere, and the weather that decides it."""

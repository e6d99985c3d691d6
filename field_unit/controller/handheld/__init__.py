"""What the surveyor is doing just now. It lives in the unit, so every phone sees the same."""

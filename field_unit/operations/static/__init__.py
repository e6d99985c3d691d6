"""Planning, stopping, packing and importing static sessions."""

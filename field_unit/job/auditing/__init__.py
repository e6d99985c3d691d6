"""The parts of an audit. `job.audit` runs them."""

"""Commands on a job, its points and its history."""

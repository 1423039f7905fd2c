"""Policy and claim records, rated and summed."""

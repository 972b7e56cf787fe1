"""Code that only programs written for an earlier release still call. Add nothing to it."""

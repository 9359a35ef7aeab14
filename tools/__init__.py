"""Scripts for keeping the project: the lock, the notebooks' outputs, and a browser."""

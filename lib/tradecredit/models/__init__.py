"""One file for each model. Each states its cost components in the order its chapter derives them."""

"""Payment terms, item files and the purchasing plan."""

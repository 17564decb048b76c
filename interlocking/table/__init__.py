"""The interlocking table: routes, what each needs, and which exclude each other."""

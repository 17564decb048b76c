"""Who may use a runtime: its users and the client certificates that it trusts, kept in its data folder."""

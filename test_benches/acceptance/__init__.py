"""Factory acceptance tests: the programme that a layout calls for, and the records of its run."""

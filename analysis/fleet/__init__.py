"""Many lines, each rated by the studies of a single one."""

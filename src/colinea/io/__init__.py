"""Reading and writing files. The stages themselves never touch one."""

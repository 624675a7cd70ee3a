"""The command line and the language server, both thin layers over `headcorner`."""

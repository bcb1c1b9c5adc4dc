"""The parts of gpgcd-plot. The build packs them, with __main__.py, into that one executable file."""

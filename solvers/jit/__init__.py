"""How kernels are compiled, cached and interpreted."""

"""Formula modules written by `yieldline build`. They need NumPy alone."""

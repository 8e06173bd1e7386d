"""The command line."""

from yieldline.cli.commands import app, main

__all__ = ["app", "main"]

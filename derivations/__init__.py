"""The engine: declaration, work equation, minimum, verification."""

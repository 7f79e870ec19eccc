"""The Python that runs in the browser. It knows nothing of the runtime that it is in."""

"""Python in the page: what the build gathers, and the code that runs in the browser."""

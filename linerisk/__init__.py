"""The Linerisk application. Its public interface is the command line and the page addresses."""

__version__ = "0.1.0"

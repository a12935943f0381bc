"""The jobs that the command line and the web server both call."""

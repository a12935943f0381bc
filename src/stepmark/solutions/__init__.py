"""From a template and its inputs to the key and its working."""

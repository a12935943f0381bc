"""What templates may call: chart fits, frame statics and material tables."""

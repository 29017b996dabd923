"""One module per panel. A panel draws the state and sends intents back; it decides nothing."""

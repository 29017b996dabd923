"""What a person can ask for. Each intent is a function of the state and the message's details."""

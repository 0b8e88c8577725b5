"""Low-rise steel buildings: plane frames, with purlins, joists and crossed ties between them."""

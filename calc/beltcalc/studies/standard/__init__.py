"""One small set of parts for the conveyors of a plant."""

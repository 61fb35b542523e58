"""Between the network and the pages: limits, fair shares, health, and faults."""

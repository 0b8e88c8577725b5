"""One package per standard, one module per topic, one short function per clause."""

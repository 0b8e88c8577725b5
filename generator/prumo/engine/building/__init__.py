"""What any building needs, whichever way it is analysed: its layout, its loads and its checks."""

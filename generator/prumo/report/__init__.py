"""`Results` become one document, and the document becomes HTML and PDF. Nothing is calculated here."""

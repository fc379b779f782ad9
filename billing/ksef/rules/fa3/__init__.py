"""An issued document as an FA(3) e-invoice, built from the document's own copies alone."""

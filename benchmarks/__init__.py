"""Speed beside the peers, and accuracy on the bundled examples."""

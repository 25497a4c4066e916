"""A document as plain blocks of content, and its writers for Word and for the browser."""

"""The calculation memorandum: what it says, section by section. `document` sets it on the page."""

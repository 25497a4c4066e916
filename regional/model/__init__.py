"""From a network to a fitted model, and its validation. Nothing here touches a file."""

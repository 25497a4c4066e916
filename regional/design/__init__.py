"""An engineer's questions to an atlas: a place, a catchment, or a whole sheet of them."""

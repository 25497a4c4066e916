"""Where things are: towns, map layers, and coordinates as people write them."""

CREDIT = "Natural Earth; GeoNames (CC BY 4.0)"

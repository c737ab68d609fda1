"""The view of a product, which the Product page and the In service tab share."""

"""What every page shares: the layout, the stylesheet, forms and charts."""

"""The safety proof: properties from the layout, shown by induction over one scan of the compiled logic."""

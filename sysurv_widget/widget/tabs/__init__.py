"""What each tab of the drawer holds, as plain values for the view of the same name in js/tabs."""

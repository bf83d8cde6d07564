"""What the plugins that ship with Wearline share. They are released together, so this may change in any release."""

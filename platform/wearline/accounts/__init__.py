"""Who may do what on which site. The pages for it are in `people`."""

"""What every page shares: forms, paging, downloads and charts."""

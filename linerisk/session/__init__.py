"""What a running dashboard holds: each tab's project, the pages, and the results that all tabs share."""

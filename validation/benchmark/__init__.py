"""Speed against a plain mpmath baseline."""

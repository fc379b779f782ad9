"""The pages and jobs that run a month, and the customer's page."""

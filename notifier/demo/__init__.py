"""The whole flow on loopback: a local copy of the site's markup, and receivers for Slack and a webhook."""

"""Slack, webhooks and mail. Each renders and sends, and knows no database."""

"""Slack, by incoming webhook or bot token."""

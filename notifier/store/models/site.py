"""What has been seen on the Eurex site."""

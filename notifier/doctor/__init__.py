"""First contact: checks each part that the service needs, and stores nothing.

`examine` checks the `machine`, then the `receivers`, then the `sources`. What these fetch stays in
`memory`, from which `bundle` writes a folder for a bug report.
"""

import ssl

import trustme


def authority(folder):
    """A server's TLS context for 127.0.0.1 and hooks.test, and the file of the CA that signed it."""
    ca = trustme.CA()
    server = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    ca.issue_cert("127.0.0.1", "hooks.test").configure_cert(server)
    ca.cert_pem.write_to_path(folder / "ca.pem")
    return server, folder / "ca.pem"

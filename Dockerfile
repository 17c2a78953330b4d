FROM python:3.12-slim-bookworm AS build
WORKDIR /source
COPY pyproject.toml README.md ./
COPY notifier notifier
RUN python -m venv /opt/notifier && /opt/notifier/bin/pip install --no-cache-dir .

FROM python:3.12-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends tesseract-ocr tesseract-ocr-deu fonts-liberation \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --no-create-home notifier \
    && install -d -o notifier -m 700 /data
COPY --from=build /opt/notifier /opt/notifier
# With these two, the default database and config file are both in /data/eurex-spec-notifier.
ENV XDG_DATA_HOME=/data XDG_CONFIG_HOME=/data
ENV PATH=/opt/notifier/bin:$PATH NOTIFIER_WEB__HOST=0.0.0.0 NOTIFIER_WEB__PORT=8080
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['NOTIFIER_WEB__PORT']), timeout=5); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["notifier"]
CMD ["run"]

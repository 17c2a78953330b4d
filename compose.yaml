# Put POSTGRES_PASSWORD and any NOTIFIER_ settings into a file named .env, then: docker compose up -d
services:
  notifier:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 60s
    env_file:
      - path: .env
        required: false
    environment:
      NOTIFIER_DATABASE_URL: postgresql://notifier@database/notifier
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: notifier
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while the image sets itself up, a server answers on the socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=notifier"]
      interval: 5s
      retries: 12

volumes:
  data:
  database:

# cp wearline.env.example .env, fill it in, then: docker compose up -d
name: wearline

x-wearline: &wearline
  image: wearline
  restart: unless-stopped
  init: true
  env_file: .env
  environment:
    WEARLINE_DATABASE_URL: postgres://wearline:${POSTGRES_PASSWORD:?set it in .env}@postgres/wearline
    WEARLINE_BROKER_URL: redis://redis/0
    WEARLINE_SECRET_KEY: ${WEARLINE_SECRET_KEY:?set it in .env}
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}

services:
  web:
    <<: *wearline
    build: {context: .., dockerfile: deploy/Dockerfile}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      start_period: 1m

  worker:
    <<: *wearline
    pull_policy: never
    command: [wearline, worker]

  beat:
    <<: *wearline
    pull_policy: never
    command: [wearline, beat]

  # docker compose --profile sensors up -d, with WEARLINE_MQTT_URL naming the plant's broker.
  mqtt:
    <<: *wearline
    pull_policy: never
    profiles: [sensors]
    command: [wearline, mqtt]

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: wearline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, wearline]
      interval: 5s

  # It keeps nothing: what is owed is in the database.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      WEARLINE_URL: ${WEARLINE_URL:?set it in .env}
      WEARLINE_UPSTREAM: web:8000
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]

volumes:
  database:
  certificates:

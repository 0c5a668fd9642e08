# Portico, PostgreSQL and Caddy on one server. The settings go in deploy/.env: see docs/operators/deploy.md.
name: portico

services:
  caddy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443", "443:443/udp"]
    environment:
      PORTICO_UPSTREAM: portico:3000
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - ./forward-auth.caddy:/etc/caddy/forward-auth.caddy:ro
      - ./apps:/etc/caddy/apps:ro
      - certificates:/data
    networks: [front]
    depends_on: [portico]

  portico:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    init: true
    stop_grace_period: 60s
    env_file: .env
    environment:
      DATABASE_URL: postgresql://portico:${POSTGRES_PASSWORD}@postgres:5432/portico
      LISTEN_ADDRESS: 0.0.0.0
      TRUSTED_PROXIES: 172.30.80.0/24
    # The working folder, so that a file that a command writes outlives the container.
    volumes:
      - files:/var/lib/portico
    networks: [front, back]
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: portico
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in deploy/.env. Make one with openssl rand -hex 32}
    volumes:
      - database:/var/lib/postgresql
    networks: [back]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=portico]
      interval: 5s
      retries: 12

networks:
  front:
    ipam:
      config:
        - subnet: 172.30.80.0/24
  back:
    internal: true

volumes:
  certificates:
  database:
  files:

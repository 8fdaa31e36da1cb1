# docker compose up --build, then http://127.0.0.1:8000. docs/operations.md has the settings.
name: ellipsolve

x-ellipsolve: &ellipsolve
  build: .
  init: true
  restart: unless-stopped
  # Every ELLIPSOLVE_ setting can go in it, but for those under `environment`, which win.
  env_file:
    - path: .env
      required: false
  # With ELLIPSOLVE_DRAIN_SECONDS, make it 15 s more than that.
  stop_grace_period: 15s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    user: redis
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --save
      - ""
      - --maxmemory
      - 4gb
      - --maxmemory-policy
      - noeviction
    restart: unless-stopped
    networks: [store]
    volumes: ["jobs:/data"]
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s
      start_period: 60s

  service:
    <<: *ellipsolve
    command: [serve, --workers, "0"]
    environment:
      ELLIPSOLVE_REDIS_URL: redis://redis:6379/0
      ELLIPSOLVE_HOST: 0.0.0.0
      ELLIPSOLVE_PORT: "8000"
      # From the shell, or from .env.
      ELLIPSOLVE_API_KEYS: ${ELLIPSOLVE_API_KEYS:-}
      # Safe only while the port is published on loopback. To publish it further, set keys and
      # remove these two lines.
      ELLIPSOLVE_ALLOW_ANONYMOUS: "true"
      ELLIPSOLVE_ALLOWED_HOSTS: service
    networks: [default, store]
    ports: ["127.0.0.1:8000:8000"]

  worker:
    <<: *ellipsolve
    command: [worker]
    environment:
      ELLIPSOLVE_REDIS_URL: redis://redis:6379/0
      # Workers need no secrets.
      ELLIPSOLVE_API_KEYS: ""
      ELLIPSOLVE_WEBHOOK_SECRET: ""
    networks: [store]
    deploy:
      replicas: 2
    healthcheck:
      test: [CMD, ellipsolve, worker, --health-check]
      interval: 15s
      start_period: 120s

networks:
  default:
  # It has no route to or from the outside.
  store:
    internal: true

volumes:
  jobs:

# Copy .env.example to .env and fill it in. There is no default secret, so nothing starts until you do.

x-niyamak: &niyamak
  build: .
  restart: unless-stopped
  stop_grace_period: 70s # gunicorn gives a request 60 to finish
  environment:
    NIYAMAK_URL: ${NIYAMAK_URL:?Set NIYAMAK_URL in .env}
    NIYAMAK_SECRET_KEY: ${NIYAMAK_SECRET_KEY:?Set NIYAMAK_SECRET_KEY in .env}
    DATABASE_URL: postgres://niyamak:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@db/niyamak
    CELERY_BROKER_URL: redis://redis:6379/0
    NIYAMAK_SMTP_URL: ${NIYAMAK_SMTP_URL:-}
    NIYAMAK_EMAIL_FROM: ${NIYAMAK_EMAIL_FROM:-}
    NIYAMAK_PROXIES: ${NIYAMAK_PROXIES:-}
    NIYAMAK_S3_URL: ${NIYAMAK_S3_URL:-}
    NIYAMAK_S3_ACCESS_KEY: ${NIYAMAK_S3_ACCESS_KEY:-}
    NIYAMAK_S3_SECRET_KEY: ${NIYAMAK_S3_SECRET_KEY:-}
    NIYAMAK_S3_REGION: ${NIYAMAK_S3_REGION:-}
    NIYAMAK_S3_CA_FILE: ${NIYAMAK_S3_CA_FILE:-}
    NIYAMAK_STORAGE: ${NIYAMAK_STORAGE:-}
    NIYAMAK_BACKUP_KEYS: ${NIYAMAK_BACKUP_KEYS:-}
    NIYAMAK_JOB_SILENCE: ${NIYAMAK_JOB_SILENCE:-}
    NIYAMAK_UPLOADS_A_MINUTE: ${NIYAMAK_UPLOADS_A_MINUTE:-}
    NIYAMAK_CALCULATIONS_A_MINUTE: ${NIYAMAK_CALCULATIONS_A_MINUTE:-}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
  volumes:
    - data:/data
  depends_on:
    upgrade:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  upgrade:
    <<: *niyamak
    command: ["niyamak", "upgrade"]
    restart: "no"
    depends_on:
      db:
        condition: service_healthy

  web:
    <<: *niyamak
    command: ["gunicorn", "--config", "python:config.gunicorn", "config.wsgi"]
    ports:
      - 127.0.0.1:${NIYAMAK_PORT:-8000}:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import os, urllib.request as web; web.urlopen('http://127.0.0.1:%s/healthz' % os.getenv('PORT', 8000), timeout=8)
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *niyamak
    command: ["celery", "--app", "config.celery", "worker", "--concurrency", "2"]
    healthcheck:
      test: ["CMD-SHELL", "celery --app config.celery inspect ping --timeout 10 --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  beat:
    <<: *niyamak
    command: ["celery", "--app", "config.celery", "beat", "--schedule", "beat-schedule"]
    healthcheck:
      # It rewrites its schedule every few minutes while it is alive.
      test: ["CMD-SHELL", "find . -maxdepth 1 -name 'beat-schedule*' -mmin -10 | grep -q ."]
      interval: 60s
      start_period: 30s

  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: niyamak
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    shm_size: 256mb
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "niyamak"]
      interval: 5s
      retries: 12

  # It keeps nothing: every job and email is recorded in the database before it is queued.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 12

volumes:
  data:
  database:

FROM python:3.12-slim AS build
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/niyamak && /opt/niyamak/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/niyamak/bin/pip install --no-cache-dir --no-deps .

FROM python:3.12-slim
COPY --from=build /opt/niyamak /opt/niyamak
RUN useradd --uid 10001 --create-home niyamak && install -d -o niyamak -m 700 /data
ENV PATH=/opt/niyamak/bin:$PATH NIYAMAK_HOME=/data PYTHONUNBUFFERED=1
USER niyamak
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "--config", "python:config.gunicorn", "config.wsgi"]

FROM python:3.11-slim

COPY . /tmp/source
RUN python -m venv /opt/linerisk \
    && /opt/linerisk/bin/pip install --no-cache-dir --constraint /tmp/source/requirements-lock.txt /tmp/source \
    && rm -r /tmp/source \
    && useradd --system --uid 10001 --create-home --home-dir /data linerisk

ENV PATH=/opt/linerisk/bin:$PATH LINERISK_DATA=/data
USER linerisk
WORKDIR /data
VOLUME /data
EXPOSE 8501

HEALTHCHECK --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8501/health', timeout=20)"]

# A container has to listen on all its own addresses. `docker run --publish` decides who can reach it.
CMD ["linerisk", "--server.address", "0.0.0.0", "--server.port", "8501", "--server.headless", "true"]

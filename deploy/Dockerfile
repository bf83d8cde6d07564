# Build from the top of the repository: docker build -f deploy/Dockerfile -t wearline .
FROM python:3.13-slim
ENV PYTHONUNBUFFERED=1 WEARLINE_HOME=/var/lib/wearline
COPY deploy/requirements.txt /tmp/
RUN pip install --no-cache-dir -r /tmp/requirements.txt
COPY pyproject.toml README.md /tmp/source/
COPY platform /tmp/source/platform
COPY plugins /tmp/source/plugins
RUN pip install --no-cache-dir --no-deps /tmp/source && rm -r /tmp/source \
    && useradd --system --create-home --home-dir $WEARLINE_HOME wearline
COPY deploy/gunicorn.conf.py /etc/wearline/
USER wearline
WORKDIR $WEARLINE_HOME
CMD ["gunicorn", "-c", "/etc/wearline/gunicorn.conf.py", "--bind", "0.0.0.0:8000"]

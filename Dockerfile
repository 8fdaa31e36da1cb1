FROM python:3.11-slim AS build
RUN pip install --no-cache-dir 'uv>=0.13,<0.14'
ENV UV_PROJECT_ENVIRONMENT=/opt/ellipsolve UV_COMPILE_BYTECODE=1
WORKDIR /source
# Dependencies first, so that a change to the code does not fetch them again.
COPY pyproject.toml uv.lock ./
RUN uv sync --locked --no-dev --no-install-project
COPY . .
RUN uv sync --locked --no-dev --no-editable

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 ellipsolve && install -d -o ellipsolve /data
COPY --from=build /opt/ellipsolve /opt/ellipsolve
USER 10001
WORKDIR /home/ellipsolve
ENV PATH=/opt/ellipsolve/bin:$PATH \
    NUMBA_CACHE_DIR=/home/ellipsolve/kernels \
    ELLIPSOLVE_HOST=0.0.0.0 \
    ELLIPSOLVE_PORT=8000 \
    ELLIPSOLVE_DATA_DIR=/data
# On the same kind of processor as this one, workers then start without compiling.
RUN python -c "from ellipsolve.solver import warm_up; warm_up()"
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --start-period=30s CMD ["python", "-c", "import os, urllib.request as r; r.urlopen('http://127.0.0.1:%s/healthz' % os.environ['ELLIPSOLVE_PORT'], timeout=5)"]
ENTRYPOINT ["ellipsolve"]
CMD ["serve"]

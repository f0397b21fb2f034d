# docker build --file envs/Dockerfile --tag colinea .
FROM python:3.11-bookworm AS build
COPY . /source
RUN python -m venv /opt/colinea \
    && /opt/colinea/bin/pip install --no-cache-dir --constraint /source/envs/requirements.txt /source

FROM python:3.11-slim-bookworm
COPY --from=build /opt/colinea /opt/colinea
# Under any user id, caches need a writable home and Snakemake needs a name.
ENV PATH=/opt/colinea/bin:$PATH HOME=/tmp USER=colinea
WORKDIR /data
ENTRYPOINT ["colinea"]

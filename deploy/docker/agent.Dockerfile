# In the unpacked controller archive: docker build -f deploy/docker/agent.Dockerfile -t rpu-agent .
# The base is any Debian or Ubuntu image with Java 17 or newer.
ARG BASE_IMAGE=eclipse-temurin:21-jre-noble
FROM ${BASE_IMAGE}
COPY rpu-agent_*_all.deb /tmp/rpu-agent.deb
# Unpacked, not installed: the image has its own Java and no systemd.
RUN dpkg-deb --fsys-tarfile /tmp/rpu-agent.deb | tar -x -C / ./usr/bin ./usr/share && rm /tmp/rpu-agent.deb
# The archive only saves time.
RUN /usr/share/rpu-agent/bin/archive-classes rpu-agent || true
USER 7400:7400
EXPOSE 7400 7401
ENTRYPOINT ["rpu-agent"]
CMD ["--listen", "0.0.0.0:7400", "--metrics-listen", "0.0.0.0:7401", "--key-file", "/lab/lab.key"]

# In the unpacked controller archive: docker build -f deploy/docker/controller.Dockerfile -t cpu-controller .
# The base is any Debian or Ubuntu image with Java 17 or newer.
ARG BASE_IMAGE=eclipse-temurin:21-jre-noble
FROM ${BASE_IMAGE}
COPY . /opt/cpu-controller
# The user has no account, which chown accepts and the `install -o` of uutils does not.
RUN chmod -R a+rX /opt/cpu-controller && mkdir /lab /monitoring && chown 7400:7400 /lab /monitoring
# The archive only saves time.
RUN /opt/cpu-controller/bin/archive-classes cpu-controller || true
ENV PATH=/opt/cpu-controller/bin:$PATH
USER 7400:7400
WORKDIR /lab
EXPOSE 9740
ENTRYPOINT ["cpu-controller"]
CMD ["run"]

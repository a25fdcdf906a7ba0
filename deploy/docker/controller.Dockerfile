# In the unpacked controller archive: docker build -f deploy/docker/controller.Dockerfile -t cpu-controller .
# The base is any Debian or Ubuntu image with Java 17 or newer.
ARG BASE_IMAGE=eclipse-temurin:21-jre
FROM ${BASE_IMAGE}
COPY . /opt/cpu-controller
RUN chmod -R a+rX /opt/cpu-controller && install -d -o 7400 -g 7400 /lab /monitoring
ENV PATH=/opt/cpu-controller/bin:$PATH
USER 7400:7400
WORKDIR /lab
EXPOSE 9740
ENTRYPOINT ["cpu-controller"]
CMD ["run"]

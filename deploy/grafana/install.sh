#!/bin/sh
# usage: sudo sh install.sh [GRAFANA_CONFIGURATION_FOLDER]
# Gives a packaged Grafana the data source and the dashboard that `cpu-controller monitor` wrote
# beside this script. They are copied, because that Grafana may not read home folders.
set -eu
here=$(dirname "$0")
etc=${1:-/etc/grafana}
if ! [ -d "$etc/provisioning" ]; then
  echo "$etc has no folder provisioning; install Grafana, or name the folder of its grafana.ini" >&2
  exit 2
fi
etc=$(cd "$etc" && pwd)
umask 022
mkdir -p "$etc/rpu-testbed" "$etc/provisioning/datasources" "$etc/provisioning/dashboards"
cat "$here/dashboards/rpu-testbed.json" >"$etc/rpu-testbed/rpu-testbed.json"
cat "$here/provisioning/datasources/rpu-testbed.yml" >"$etc/provisioning/datasources/rpu-testbed.yml"
{
  sed '/^ *path:/d' "$here/provisioning/dashboards/rpu-testbed.yml"
  # YAML doubles a quote, and Grafana a dollar sign.
  printf "      path: '%s/rpu-testbed'\n" "$(printf %s "$etc" | sed "s/['$]/&&/g")"
} >"$etc/provisioning/dashboards/rpu-testbed.yml"
echo "Now restart Grafana: sudo systemctl restart grafana-server"

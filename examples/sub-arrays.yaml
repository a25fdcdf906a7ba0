# The sub-array architecture of Croisfelt et al. (arXiv 2107.11349): buses without antennas
# spread the estimate, and pool what their RPUs return. Two sub-arrays of two RPUs each.
#
# To try it on one machine:
#   for port in 7410 7420 7430 7440 7450 7460 7470; do bin/rpu-agent --listen 127.0.0.1:$port & done
#   bin/cpu-controller run --lab examples/sub-arrays.yaml --receiver bdk --cycles 4
agents:
  - {name: common-bus, address: "127.0.0.1:7410", antennas: 0}
  - {name: bus-1, address: "127.0.0.1:7420", antennas: 0, parent: common-bus, weight: 0.5}
  - {name: rpu-1a, address: "127.0.0.1:7430", parent: bus-1}
  - {name: rpu-1b, address: "127.0.0.1:7440", parent: bus-1}
  - {name: bus-2, address: "127.0.0.1:7450", antennas: 0, parent: common-bus, weight: 0.5}
  - {name: rpu-2a, address: "127.0.0.1:7460", parent: bus-2}
  - {name: rpu-2b, address: "127.0.0.1:7470", parent: bus-2}

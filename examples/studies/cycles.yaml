# What do further cycles buy, and how many bytes do they cost?
#   bin/cpu-controller sweep --file examples/studies/cycles.yaml --out results/cycles
cycles: 1:4
receiver: [sdk-adaptive, vdk, zf]
snr-db: -4
vectors: 84000
warmup: 0s

# zf has no cycles. It runs once, and is drawn as a line across them.
skip-invalid: true

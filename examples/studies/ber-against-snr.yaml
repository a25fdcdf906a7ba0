# How much SNR does each receiver need? One cycle over 128 antennas, for 16 users.
#   bin/cpu-controller sweep --file examples/studies/ber-against-snr.yaml --out results/snr
snr-db: -10:0:2
receiver: [sdk-adaptive, vdk, gram-mmse, zf]
labels: gray
vectors: 168000

# Only the BER matters here.
warmup: 0s

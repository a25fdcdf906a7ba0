# Which wiring of seven agents is fastest, and what does it ask of its busiest board?
#   bin/cpu-controller sweep --file examples/studies/topologies.yaml --out results/topologies
# With --lab lab.yaml, the lab's boards take the place of the local agents.
agents: 7
topology: [chain, ring, tree, star]
receiver: [vdk, zf]
duration: 2s
repeat: 3

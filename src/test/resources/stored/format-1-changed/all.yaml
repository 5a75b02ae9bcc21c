models: [weighed.ppl, unweighed.ppl, shares.ppl, same.ppl]
data: {rows: gappy.csv}
particles: [20, 10]
replicates: 2

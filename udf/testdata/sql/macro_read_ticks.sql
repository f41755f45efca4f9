-- Package ticks tests the formats. What it reads can be fitted as it is, to the nanosecond.
COPY (SELECT sym, 1700000000000000001 + us * 1000 AS timestamp FROM ticks) TO (getvariable('tmp') || '/ticks.csv') (FORMAT csv);
SELECT flex_fit(ts).loglik = (SELECT flex_fit(us * 1000, {unit: 'ns'}).loglik FROM ticks WHERE sym = 'A'), min(epoch_ns(ts) % 1000)
FROM read_ticks(getvariable('tmp') || '/ticks.csv') WHERE sym = 'A';
--> true | 1

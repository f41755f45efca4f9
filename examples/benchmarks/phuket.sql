-- The ETAS model of the earthquakes around Phuket, observed for 1,827 days, with no starting values.
CREATE TEMP TABLE phuket AS
SELECT fit.loglik, fit.params, fit.branching
FROM (SELECT hx_fit(ts, {kernel: 'omori', mark: magnitude - 4.95, baseline: 'constant', start: 0, stop: 1827}) AS fit
      FROM read_parquet(getvariable('folder') || '/phuket.parquet'));

FROM phuket;

CREATE MACRO warns(fit, code) AS coalesce(regexp_matches(fit.message, '(^|; )' || code || ': '), false);
CREATE TABLE trades AS FROM read_parquet(getvariable('ticks') || '/us_trades.parquet');

SELECT bool_and(clock), bool_and(drift)
FROM (SELECT warns(hawkes_fit(ts, {kernel: 'multiexp'}), 'clock') AS clock, warns(flex_fit(ts), 'drift') AS drift FROM trades WHERE sym = 'IBM' GROUP BY day);
--> true | true

SELECT bool_and(warns(fit, 'unidentified'))
FROM (SELECT flex_fit(ts, 'mixture') AS fit FROM trades WHERE sym = 'AIG' AND ts::TIME BETWEEN '09:30' AND '16:00' GROUP BY day);
--> true

SELECT warns(hawkes_fit(price), 'misfit') FROM read_csv(getvariable('ticks') || '/tardis_btcusdt_trades.csv');
--> true

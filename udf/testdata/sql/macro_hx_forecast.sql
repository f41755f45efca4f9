-- Each count is that of its own minute and symbol.
SELECT count(DISTINCT sym), bool_and(count = (SELECT count(*) FROM ticks AS t WHERE t.sym = f.sym AND t.ts >= f.ts AND t.ts < f.ts + 60))
FROM hx_forecast(ticks, ts, one_model(), per := sym) AS f WHERE count IS NOT NULL;
--> 3 | true

-- A DECIMAL gets its width back.
SELECT DISTINCT typeof(ts) FROM hx_forecast(one_type, ts::DECIMAL(12, 3), {every: INTERVAL 2 MINUTES});
--> DECIMAL(12,3)

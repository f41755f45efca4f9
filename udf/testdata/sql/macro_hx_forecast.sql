-- Each count is that of its own minute and symbol.
SELECT count(DISTINCT sym), bool_and(count = (SELECT count(*) FROM ticks AS t WHERE t.sym = f.sym AND t.ts >= f.ts AND t.ts < f.ts + 60))
FROM hx_forecast(ticks, ts, one_model(), per := sym) AS f WHERE count IS NOT NULL;
--> 3 | true

-- A DECIMAL gets its width back.
SELECT DISTINCT typeof(ts) FROM hx_forecast(one_type, ts::DECIMAL(12, 3), {every: INTERVAL 2 MINUTES});
--> DECIMAL(12,3)

-- A missing model must not pass for a day without alerts.
FROM hx_forecast(one_type, ts, {model: getvariable('misspelt')});
--! model is NULL
FROM hx_forecast(one_type, ts, getvariable('misspelt'));
--! model is NULL
SELECT count(*) FROM hx_forecast(ticks, ts, (SELECT hx_fit(ts) FROM (VALUES (1)) AS t(ts)), per := sym);
--! a fit without estimates

-- No events, or too few to fit, are no error.
WITH few AS (FROM one_type LIMIT 0) SELECT count(*) FROM hx_forecast(few, ts, {model: one_model()});
--> 0
WITH few AS (FROM one_type LIMIT 1) SELECT count(*) FROM hx_forecast(few, ts);
--> 0

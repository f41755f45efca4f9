SELECT count(*) FROM (FROM hx_filter(one_type, ts) INTERSECT SELECT unnest(hx_filter(ts), recursive := true) FROM one_type);
--> 500

SELECT count(*) FROM hx_filter(ticks, us, {model: one_model(), unit: 'us'}, per := sym) AS r JOIN ticks AS t ON r.sym = t.sym AND r.ts = t.us;
--> 9000

SELECT type, count(*) = (SELECT count(*) FROM two_types AS t WHERE t.type::VARCHAR = r.type)
FROM hx_filter(two_types, ts, {model: two_model(), type: type}) AS r GROUP BY type ORDER BY type;
--> 1 | true
--> 2 | true

-- A missing model must not pass for a day without alerts.
FROM hx_filter(one_type, ts, {model: getvariable('misspelt')});
--! model is NULL
FROM hx_filter(one_type, ts, getvariable('misspelt'));
--! model is NULL
SELECT count(*) FROM hx_filter(ticks, ts, (SELECT hx_fit(ts) FROM (VALUES (1)) AS t(ts)), per := sym);
--! a fit without estimates

-- No events, or too few to fit, are no error.
WITH few AS (FROM one_type LIMIT 0) SELECT count(*) FROM hx_filter(few, ts, {model: one_model()});
--> 0
WITH few AS (FROM one_type LIMIT 1) SELECT count(*) FROM hx_filter(few, ts);
--> 0

SELECT count(*) FROM hx_filter(one_type, ts, {model: one_model()}) JOIN one_type USING (ts);
--> 500

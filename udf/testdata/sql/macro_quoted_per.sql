FROM flex_residuals(ticks, ts, per := 'sym');
--! per is the text 'sym', which pools all rows; drop the quotes
FROM flex_residuals_multi(two_types, ts, type, per := 'day');
--! drop the quotes
FROM fhs_simulate(ticks, ts, per := ['sym', 'day']);
--! drop the quotes
FROM sparse_sample(quotes, ts, mid, 1, per := 'sym');
--! drop the quotes
FROM hx_filter(ticks, ts, per := 'sym');
--! drop the quotes
FROM hx_forecast(ticks, ts, {every: 100}, per := 'sym');
--! drop the quotes
SELECT count(*) FROM flex_residuals(ticks, ts, one_model(), per := replace(sym, 'A', 'Z'));
--> 8997

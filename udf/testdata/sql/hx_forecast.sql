CREATE MACRO poisson(rate) AS {mu: rate, alpha: 0, beta: 1};

-- A Poisson count with a mean of 4 has quantiles 1, 4 and 8, and reaches 2 with a chance of 1 - 5 exp(-4).
-- An event at a forecast's own time is in its future.
SELECT ts, intensity, count_mean.round(9), count_q05, count_q50, count_q95, count, count_p.round(6)
FROM (SELECT unnest(hx_forecast(ts, {model: poisson(0.4), every: 10, adapt: false}), recursive := true) FROM (VALUES (3), (10), (19), (30), (31)) AS t(ts));
--> 10 | 0.4 | 4.0 | 1.0 | 4.0 | 8.0 | 2 | 0.908422
--> 20 | 0.4 | 4.0 | 1.0 | 4.0 | 8.0 | 0 | 1.0
--> 30 | 0.4 | 4.0 | 1.0 | 4.0 | 8.0 | NULL | NULL

-- start and stop widen the watch, and a horizon may span several steps.
SELECT list_transform(hx_forecast(ts, {model: poisson(1), every: 10, horizon: 25, start: 0, stop: 45}), lambda f: [f.ts, f.count])::VARCHAR
FROM (VALUES (3), (10), (19), (30), (31)) AS t(ts);
--> [[0, 3], [10, 4], [20, 2], [30, NULL], [40, NULL]]

-- From no past, a Hawkes process expects mu (h / (1 - n) - n (1 - exp(-beta (1 - n) h)) / (beta (1 - n)^2)) events.
SELECT near(hx_forecast(ts, {model: one_model(), every: 5, start: 0, adapt: false})[1].count_mean,
  0.2 * (5 / 0.375 - 0.625 * (1 - exp(-0.3 * 5)) / (0.3 * 0.375)), 1e-3) FROM (VALUES (1)) AS t(ts);
--> true

-- Each type has a row, and a baseline that moves is integrated: sells only follow buys.
SELECT type, count_mean.round(1)
FROM (SELECT unnest(hx_forecast(ts, {model: struct_update(two_sided(), links := []), type: side, every: 20, start: 0, adapt: false}), recursive := true)
      FROM (VALUES (1, 'sell')) AS t(ts, side));
--> buy | 40.0
--> sell | 10.0

-- Forecasts stand at multiples on the clock of ts, in its type.
CREATE MACRO times(a, b, step, unit := NULL) AS (
  SELECT any_value(typeof(f.ts)) || ' ' || list(f.ts ORDER BY f.ts)::VARCHAR
  FROM (SELECT unnest(hx_forecast(ts, {model: poisson(1e-3), every: step, unit: unit})) AS f FROM (SELECT unnest([a, b]) AS ts)));
SELECT times(TIMESTAMP_NS '2024-01-02 09:30:00.000000001', TIMESTAMP_NS '2024-01-02 09:32:00', INTERVAL 1 MINUTE);
--> TIMESTAMP_NS ['2024-01-02 09:31:00', '2024-01-02 09:32:00']
SELECT times(TIMESTAMP_S '1969-12-31 23:58:30', TIMESTAMP_S '1970-01-01 00:00:10', 60);
--> TIMESTAMP_S ['1969-12-31 23:59:00', '1970-01-01 00:00:00']
SELECT times(TIME '09:29:59', TIME '09:35:01', 300);
--> TIME ['09:30:00', '09:35:00']
SELECT times(DATE '2024-01-01', DATE '2024-01-02', INTERVAL 1 DAY);
--> DATE [2024-01-01, 2024-01-02]
SELECT times(0.1::DOUBLE, 0.3::DOUBLE, 0.1);
--> DOUBLE [0.1, 0.2, 0.3]
SELECT times(-0.6, 0.6, 0.5);
--> DECIMAL(38,18) [-0.500000000000000000, 0.000000000000000000, 0.500000000000000000]
SELECT times(1700000000000000001, 1700000000500000000, 0.25, 'ns');
--> BIGINT [1700000000250000000, 1700000000500000000]
SELECT times(1, 9, 0.5);
--! every must be a whole number of the times' ticks
SELECT times(DATE '2024-01-01', DATE '2024-01-02', 60);
--! every must be whole days
SELECT times(0e0, 1e9, 1e-3);
--! over 20 million forecasts
SELECT hx_forecast(ts, {model: poisson(1), stop: 300}) FROM (VALUES (1::TINYINT)) AS t(ts);
--! TINYINT cannot hold each multiple of every

-- No forecast stands between sessions, and each starts afresh.
SELECT list_transform(hx_forecast(ts, {model: one_model(), every: 10, session: ts // 100}), lambda f: [f.ts, f.count_mean])
  = list_transform(hx_forecast(ts, {model: one_model(), every: 10}) FILTER (ts < 100) || hx_forecast(ts, {model: one_model(), every: 10}) FILTER (ts > 100),
    lambda f: [f.ts, f.count_mean])
FROM (VALUES (5), (9), (21), (105), (109), (121)) AS t(ts);
--> true

-- Later rows change no earlier forecast, under a law with memory too.
CREATE MACRO said(forecasts) AS list_transform(forecasts, lambda f: [f.ts, f.intensity, f.count_mean, f.count_q05, f.count_q50, f.count_q95]);
SELECT said(early) = said(whole[:len(early)]), early[:-2] = whole[:len(early) - 1], len(early) > 40 FROM (
  SELECT hx_forecast(ts, opts) AS whole, hx_forecast(ts, opts) FILTER (ts < 3000) AS early
  FROM (SELECT ts, {model: one_model('gamma', {shape: 1.5})} AS opts FROM ticks WHERE sym = 'A'));
--> true | true | true

-- Without a model it fits first.
SELECT hx_forecast(ts) = hx_forecast(ts, (SELECT hx_fit(ts) FROM one_type)) FROM one_type;
--> true
SELECT hx_forecast(ts) FROM (VALUES (1)) AS t(ts);
--> NULL

SELECT hx_forecast(ts, {model: {baseline: [{outside: 1}], rates: [1], links: [{weight: 3}]}}) FROM one_type;
--! the model explodes within the horizon
SELECT hx_forecast(ts, {every: 0}) FROM one_type;
--! every must be longer than zero
